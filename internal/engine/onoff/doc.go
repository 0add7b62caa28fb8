// Package onoff detects on/off variables: those that one value of a binary holds at one point.
// Their terms need to be convex only while they are on, and get perspective cuts.
// Links reads the rows that say so directly, and a Finder watches probing for the rest.
package onoff
