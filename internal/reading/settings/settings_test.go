package settings

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

var layout = Layout{
	{Heading: "", Keys: []string{"flag", "lake", "units"}},
	{Heading: "[lake]", Keys: []string{"size", "zones"}},
	{Heading: "[[units]]", Keys: []string{"curve"}},
}

// read returns every number of a file with the layout above.
func read(text string) ([]float64, error) {
	top, err := Parse("f.toml", text)
	if err != nil {
		return nil, err
	}
	top.Allow(layout)
	top.Flag("flag")
	lake := top.Section("lake")
	lake.Allow(layout)
	numbers := []float64{lake.Number("size")}
	for _, zone := range lake.Intervals("zones", 2) {
		numbers = append(numbers, zone[:]...)
	}
	for _, unit := range top.Sections("units", 2) {
		unit.Allow(layout)
		numbers = append(numbers, unit.Numbers("curve", 3)...)
	}
	return numbers, top.Err()
}

func TestEveryWayToWriteATable(t *testing.T) {
	for _, text := range []string{
		"[lake]\nsize = 1_000\nzones = [[1, 2]]\n[[units]]\ncurve = [-0.5]\n[[units]]\ncurve = [16]",
		"lake = {size = 1e3, zones = [[1, 2]]}\nunits = [{curve = [-5e-1]}, {curve = [0x10]}]",
		"lake.size = +1_000.0\n'lake'.\"zones\" = [[1, 2],]\n[[units]]\ncurve = [-0.5]\n[[units]]\ncurve = [0o20]",
		"[[units]]\ncurve = [-0.5]\n[lake]\nsize = 1000\nzones = [[1, 2]]\n[[units]]\ncurve = [0b10000]",
	} {
		if got, err := read(text); err != nil || !cmp.Equal(got, []float64{1000, 1, 2, -0.5, 16}) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestMistakesHaveTheirLine(t *testing.T) {
	const lake = "[lake]\nsize = 1\n"
	for text, want := range map[string]string{
		"\n\nlake.sise = 1":                      `f.toml:3: unknown key "sise" in [lake]; did you mean "size"?`,
		"\nlake = {size = true}":                 "f.toml:2: size must be a number, not true",
		"\n[lake]\n":                             "f.toml:2: the key size is missing in [lake]",
		"\n[lake]\nsize = nan":                   "f.toml:3: size must be a finite number, not nan",
		"[lake]\nsize = -inf":                    "f.toml:2: size must be a finite number, not -inf",
		"[lake]\nsize = 1e16":                    "f.toml:2: size is 1e+16, beyond the limit",
		"[lake]\nsize = 2024-01-01":              "f.toml:2: size must be a number, not 2024-01-01",
		"[lake]\nsize = '1'":                     `f.toml:2: size must be a number, not the text "1"`,
		"\nflag = 1":                             "f.toml:2: flag must be true or false, not 1",
		"\n[[lake]]":                             "f.toml:2: lake must be one section, headed [lake]",
		"":                                       "f.toml:1: the section [lake] is missing",
		lake + "flag = true":                     "f.toml:3: flag belongs at the top of the file, not in [lake]",
		lake + "size = 2":                        "f.toml:3: invalid TOML",
		lake + "\n[lake]":                        "f.toml:4: invalid TOML",
		lake + "zones = [1, 2]":                  "f.toml:3: zones must be a list of pairs",
		lake + "zones = [\n[1, 2],\n[4, 3]]":     "f.toml:5: zones has the empty interval [4, 3]",
		lake + "[units]":                         "f.toml:3: units must be a list of sections, each headed [[units]]",
		lake + "[[units]]\ncurve=[1]\n[[units]]": "f.toml:5: the key curve is missing in [[units]]",
		lake + "[[units]]\n[[units]]\n[[units]]": "f.toml:5: there are 3 units, more than the limit of 2",
		lake + "[[units]]\ncurve = [1,\n'a']":    "f.toml:5: each entry of curve must be a number",
		lake + "[[units]]\ncurve = []":           "f.toml:4: curve has 0 numbers; it needs 1 to 3",
		lake + "[[units]]\n[units.more]":         `f.toml:4: unknown key "more" in [[units]]`,
		"lake.size = 1\nunits = [\n{curve = [1]},\n{},\n]": "f.toml:4: the key curve is missing",
		strings.Repeat("#", MaxBytes+1):                    "f.toml: is larger than the limit",
		"a = " + strings.Repeat("[", 100_000):              "f.toml:1: invalid TOML",
		strings.Repeat("a.", 100_000) + "a = 1":            "f.toml:1: ",
	} {
		if _, err := read(text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %s", text, err, want)
		}
	}
}

func TestSyntaxErrorsSuggestAFix(t *testing.T) {
	for text, want := range map[string]string{
		"a = “b”":         "use straight quotes",
		`a = "C:\data\a"`: "write a path with /",
		"a = 8,5":         "write numbers like 8.5",
		"a = [1, -.5]":    "a digit on both sides",
		"a = 42 m3/s":     "leave out the unit",
		"a = april.csv":   `put text in "quotes"`,
		"a = True":        "true and false in lower case",
		"a: 1":            "write key = value",
		"// a":            "start a comment with #",
		"a\u00A0= 1":      "non-breaking space",
	} {
		if _, err := Parse("f.toml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

// sameShape reports whether v has the keys, lengths and strings of what the TOML decoder returns.
func sameShape(v *value, decoded any) bool {
	switch decoded := decoded.(type) {
	case map[string]any:
		for key, field := range decoded {
			if v.fields[key] == nil || !sameShape(v.fields[key], field) {
				return false
			}
		}
		return v.kind == unstable.Table && len(v.keys) == len(decoded)
	case []any:
		for i, element := range decoded {
			if i >= len(v.elements) || !sameShape(v.elements[i], element) {
				return false
			}
		}
		return v.kind == unstable.Array && len(v.elements) == len(decoded)
	case string:
		return v.kind == unstable.String && v.text == decoded
	}
	return v.text != ""
}

func FuzzParse(f *testing.F) {
	f.Add("flag = true\n[lake]\nsize = 1\nzones = [[1, 2]]\n[[units]]\ncurve = [1.5]\n[units.a.b]\n[[units]]")
	f.Add("a.b = {c.d = 'x', e = [{f = 1}, []]}\n[g.h]\n[g]\n[[g.i]]")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read(text); err != nil && !strings.HasPrefix(err.Error(), "f.toml:") {
			t.Errorf("%v does not name the file", err)
		}
		var decoded map[string]any
		if toml.Unmarshal([]byte(text), &decoded) == nil && !sameShape(buildTree(text), decoded) {
			t.Errorf("the tree differs from the decoder's %v", decoded)
		}
	})
}
