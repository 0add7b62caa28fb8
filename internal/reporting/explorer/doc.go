// Package explorer writes one self-contained web page for exploring fronts.
//
// Start with [Page]. The page's own files are in web, where state.js holds what
// the reader has chosen and each view follows its events. The library that they
// draw with is in d3.
package explorer
