package format

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestFormatByExtension(t *testing.T) {
	for name, want := range map[string]Format{
		"a.mod": AMPL, "A.MOD.GZ": AMPL, "a.dat": Data, "a.Dat.gz": Data, "a.nl": NL, "a.mps.gz": MPS, "a.MOP": MPS,
		"a.b.lp": LP, "a.MOF.json.gz": MOF, "a.vlp": VLP, "a.json": "", "a.gz": "", "a.lp/b": "", "": "", "a.toml": "",
	} {
		if got := (File{name, "1 2"}).Format(); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestFormatByContent(t *testing.T) {
	for text, want := range map[string]Format{
		"# plan\n/* of\n May */ set A;\nvar x{A} >= 0;": AMPL,
		"var x;":                           AMPL,
		"param n := 3; var y integer;":     AMPL,
		"data;\nset A := var x;":           Data,
		"param: cost := a 1;":              Data,
		"g3 1 1 0\t# problem\n 2 1 1 0 0":  NL,
		"b3 1 1 0\r\n 2 1 1 0 0":           NL,
		"* note\n\nNAME  plan\nROWS":       MPS,
		"NAME\nROWS":                       MPS,
		"\\ note\nMaximize":                LP,
		"c note\np vlp min 1":              VLP,
		"Minimize\n x":                     LP,
		" {\"version\": {}}":               MOF,
		"problem = \"hydro\"":              "",
		"# plant\nname = 'a'":              "",
		"name  = 'a'":                      "",
		"max = 3":                          "",
		"set = 3":                          "",
		"# var x;\n50\n2\n":                "",
		"[[units]]\nminimize = 'x'\nvar x": "",
	} {
		if got := (File{"a.txt", text}).Format(); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestEveryTargetIsReadBack(t *testing.T) {
	for extension := range writers {
		for _, packing := range []string{"", ".GZ"} {
			p := Random(3, Features{Quadratic: true})
			target, err := TargetOf(filepath.Join(t.TempDir(), "m"+extension+packing))
			if err != nil {
				t.Fatal(err)
			}
			paths := target.Paths()
			contents, err := target.Contents(p)
			if err != nil || (contents[0][0] == 0x1F) != (packing != "") {
				t.Fatalf("%s: got %q, %v", paths[0], contents, err)
			}
			for i, path := range paths {
				if err := os.WriteFile(path, contents[i], 0o600); err != nil {
					t.Fatal(err)
				}
			}
			file, err := Open(paths[0])
			if err != nil {
				t.Fatal(err)
			}
			got, companions, err := Read(file)
			if err == nil {
				err = Agree(asWritten(p, got, func(name string) string { return name }), got)
			}
			if err != nil || !slices.Equal(companions, paths[1:]) {
				t.Errorf("%s: read with %v: %v", paths[0], companions, err)
			}
		}
	}
}
