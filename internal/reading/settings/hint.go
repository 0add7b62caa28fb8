package settings

import "regexp"

// slips are the usual reasons for a line that is not TOML, in order of precedence.
var slips = []struct {
	pattern *regexp.Regexp
	fix     string
}{
	{regexp.MustCompile(`^[^#]*[“”„‘’]`), `use straight quotes (")`},
	{regexp.MustCompile(`^[^#]*\x{00A0}`), "replace the non-breaking space with a plain one"},
	{regexp.MustCompile(`^[^#]*=\s*"[^"]*\\`), "write a path with / or in single quotes"},
	{regexp.MustCompile(`^[^#]*=\s*[+-]?\d[\d.]*[, ]\d`), "write numbers like 8.5 or 21_080_000, and lists in [brackets]"},
	{regexp.MustCompile(`^[^#"']*([=\[,\s+-]\.\d|\d\.([\s,\]]|$))`), "write a digit on both sides of a decimal point"},
	{regexp.MustCompile(`^[^#]*=\s*[+-]?[\d._]+\s+\pL`), "leave out the unit, or put it after a #"},
	{regexp.MustCompile(`^\s*\w+\s*=\s*\pL`), `put text in "quotes", and write true and false in lower case`},
	{regexp.MustCompile(`^\s*\w+\s*:`), "write key = value"},
	{regexp.MustCompile(`^\s*(//|;)`), "start a comment with #"},
}

// likelyFix returns the end of a message about a line with a syntax error.
func likelyFix(line string) string {
	for _, slip := range slips {
		if slip.pattern.MatchString(line) {
			return "; " + slip.fix
		}
	}
	return ""
}
