// Package compare sets fronts side by side, in tables for a terminal and as CSV:
// any fronts by their indicators ([Assess]), and methods also by their effort ([Runs]).
package compare
