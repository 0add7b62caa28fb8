package extended

// Doubt returns why a form that was extended with the options is not known to be
// convex, or nil if it is. The choices that the source declares do not count.
func (e *Form) Doubt(options Options) *WrongCurvature {
	if len(e.origins) > 0 {
		return e.origins[0]
	}
	// A product that must be zero leaves an ordered set and no part, so the rules are asked again.
	if len(e.Sets) > 0 {
		if b := newBuilder(e.Source, options, false); b.extend() == nil {
			return b.origin
		}
	}
	return nil
}
