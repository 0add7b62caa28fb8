// Package clock reads the time of each row of a table, however an export writes
// it: in one column or several, as an interval, as the number of an hour, with or
// without a zone.
//
// [Find] chooses the columns, and [Source.Read] reads every row or says which it
// cannot. [Reading.Follows] knows the days on which daylight saving moves the clock.
package clock
