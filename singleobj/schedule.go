package singleobj

// Schedule runs a step the more rarely the more it has failed. The zero value is due.
type Schedule struct{ failures, skip int }

// Due counts an occasion, and reports whether to take it.
func (s *Schedule) Due() bool {
	s.skip--
	return s.skip < 0
}

// Record notes how the step went.
func (s *Schedule) Record(success bool) {
	if s.failures++; success {
		s.failures /= 4
	}
	s.skip = s.failures / 2
}
