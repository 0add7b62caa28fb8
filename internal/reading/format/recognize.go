package format

import (
	"path/filepath"
	"regexp"
	"strings"
)

// Format is a way to write a model down.
type Format string

// The formats.
const (
	AMPL Format = "ampl"
	Data Format = "dat" // the data of an AMPL model
	NL   Format = "nl"
	MPS  Format = "mps"
	LP   Format = "lp"
	MOF  Format = "mof"
	VLP  Format = "vlp"
)

// Extensions lists those of model files, for messages.
const Extensions = ".mod, .nl, .mps, .mop, .lp, .mof.json, .vlp"

// formats holds the extensions that settle what a file is, if only that it is no model.
var formats = map[string]Format{
	".mod": AMPL, ".nl": NL, ".mps": MPS, ".mop": MPS, ".lp": LP, ".mof.json": MOF, ".vlp": VLP, ".toml": "", ".csv": "",
}

// splitName returns the stem of a path, its extension in lower case, and whether ".gz" follows.
func splitName(path string) (stem, extension string, packed bool) {
	cut := func(suffix string) bool {
		start := len(path) - len(suffix)
		if start < 0 || !strings.EqualFold(path[start:], suffix) {
			return false
		}
		path = path[:start]
		return true
	}
	packed = cut(".gz")
	if extension = ".mof.json"; !cut(extension) {
		extension = filepath.Ext(path)
		cut(extension)
	}
	return path, strings.ToLower(extension), packed
}

// openingLength is how much of a file is searched for its first statement.
const openingLength = 1 << 20

// How files begin. A keyword that "=" follows is a key of a TOML file.
var (
	nlOpening   = regexp.MustCompile(`\A[gb]\d*([ \t]+[-+.\deE]+)*[ \t]*(#.*)?\r?\n[ \t]*\d`)
	mofOpening  = regexp.MustCompile(`\A\s*\{`)
	mpsOpening  = regexp.MustCompile(`\A(\s*\*.*)*\s*(?i:NAME|ROWS|OBJSENSE?|OBJNAME)\s+[^=\s]`)
	lpOpening   = regexp.MustCompile(`\A\s*(\\|(?i:(min|max)(imi[sz]e|imum)?|subject to)\s+[^=\s])`)
	vlpOpening  = regexp.MustCompile(`\A(\s*c.*\n)*\s*p[ \t]+vlp\s`)
	amplOpening = regexp.MustCompile(`\A(\s*(#.*\n|/\*(?s:.*?)\*/))*\s*(set|param|var|model|data|option|reset)\s*(;|:|\s[^=\s])`)
	declaration = regexp.MustCompile(`(?m)(^|;)[ \t]*(var\s+\w+\s*[{;<>,a-z"']|(minimize|maximize)\s)`)
)

// Format returns the format that the file's extension names or, failing that,
// its content shows. It is empty for what is no model file. A .dat file is
// [Data] unless it shows another format.
func (f File) Format() Format {
	_, extension, _ := splitName(f.Name)
	if format, known := formats[extension]; known {
		return format
	}
	opening := f.Text[:min(len(f.Text), openingLength)]
	isAMPL := amplOpening.MatchString(opening)
	switch {
	case nlOpening.MatchString(opening):
		return NL
	case mofOpening.MatchString(opening):
		return MOF
	case mpsOpening.MatchString(opening):
		return MPS
	case lpOpening.MatchString(opening):
		return LP
	case vlpOpening.MatchString(opening):
		return VLP
	case isAMPL && declaration.MatchString(opening):
		return AMPL
	case isAMPL || extension == ".dat":
		return Data
	}
	return ""
}

// IsDataFor reports whether f, though it was named first, is the data of the model in other.
func (f File) IsDataFor(other File) bool {
	return (f.Format() == Data || f.Format() == "") && other.Format() == AMPL
}
