package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecodeGivesTheCleanText(t *testing.T) {
	const clean = "name,price €\nMühle “Süß”,3\n"
	encodings := map[string]encoding.Encoding{
		"UTF-8":                 unicode.UTF8,
		"UTF-8 with a mark":     unicode.UTF8BOM,
		"UTF-16LE":              unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":              unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE with no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE with no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":              utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE":              utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":          charmap.Windows1252,
	}
	for name, saved := range encodings {
		for _, lineEnd := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(clean, "\n", lineEnd)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode("f", data); got != clean || err != nil {
				t.Errorf("%s with %q: got %q, %v", name, lineEnd, got, err)
			}
		}
	}
}

func TestDecodeRefusals(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04rest":           "f: is a workbook or zip archive",
		"\x1f\x8b\x08":             "f: is compressed",
		"first\nsec\x00ond":        "f:2: holds binary data",
		"\xff\xfea\x00\n\x00b":     "f:2: holds a damaged character",
		"\xef\xbb\xbfa\n\xe9":      "f:2: holds a damaged character",
		"name\n\xc2\xee\xe4\xe0\n": "f:2: is neither UTF-8 nor Windows-1252",
		"caf\xe9\ncaf\xc3\xa9\n":   "f:2: is neither UTF-8 nor Windows-1252",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestReadRefusals(t *testing.T) {
	folder := t.TempDir()
	large := filepath.Join(folder, "large.csv")
	if err := errors.Join(os.WriteFile(large, nil, 0o600), os.Truncate(large, MaxBytes+1)); err != nil {
		t.Fatal(err)
	}
	missing := filepath.Join(folder, "lagre.csv")
	for path, want := range map[string]string{
		folder:     "is a directory",
		os.DevNull: "is a device",
		large:      "larger than the limit of 64 MiB",
		missing:    `no such file; did you mean "large.csv"?`,
	} {
		if _, err := Read(path); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
	if _, err := Read(missing); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap fs.ErrNotExist", err)
	}
}

func TestErrorIsOneLine(t *testing.T) {
	if got := (&Error{File: "a\nb", Line: 3, Message: "c\r\nd"}).Error(); got != "a b:3: c  d" {
		t.Errorf("got %q", got)
	}
}

func TestNearest(t *testing.T) {
	known := []string{"min", "max", "min_flow", "max_flow", "initial", "p1"}
	for word, want := range map[string]string{
		"min_flwo": "min_flow", "maxflow": "max_flow", "MAX": "max", "maximum": "max", "initail": "initial",
		"init": "initial", "p2": "p1", "colour": "", "q": "", "": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{"1": 1, "-1.5e3": -1500, "+.5": 0.5, "2.": 2} {
		if got, ok := ParseNumber(text); got != want || !ok {
			t.Errorf("%q: got %g, %t", text, got, ok)
		}
	}
	for _, text := range []string{"", "NaN", "-inf", "Infinity", "1e999", "0x1p4", "1_0", "1e", "--1", "1 "} {
		if got, ok := ParseNumber(text); ok {
			t.Errorf("%q read as %g", text, got)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a\r\nb", "\xff\xfea\x00", "\xef\xbb\xbfa", "caf\xe9", "\x00\x00\xfe\xff\x00\x00\x00a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, err := Decode("f", data)
		if err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("decoded to %q", text)
		}
	})
}
