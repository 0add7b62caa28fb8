package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"

	"github.com/pareto-minlp/pareto/problems"
)

func TestNamesInAnotherCodePage(t *testing.T) {
	for key, page := range map[string]struct {
		encoding encoding.Encoding
		name     string
	}{
		"windows-1250": {charmap.Windows1250, "Łódź"},
		"cp1251":       {charmap.Windows1251, "Палатка"},
		"cp932":        {japanese.ShiftJIS, "テント"},
	} {
		items, err := page.encoding.NewEncoder().String(strings.Replace(savedItems, "Größe €", page.name, 1))
		succeed(t, err)
		_, solutions := resultOf(t, map[string]string{"p.toml": "encoding = '" + key + "'\n" + savedPack, "table": items}, "solve p.toml --solutions result.csv")
		if !strings.HasPrefix(solutions, "point,x["+page.name+"],") {
			t.Errorf("%s: got %s", key, solutions)
		}
	}
}

func TestAnUnknownCodePageIsRefused(t *testing.T) {
	for keys, want := range map[string]string{
		"":                     "table:2: column 1 is neither UTF-8 nor Windows-1252",
		"encoding = 'russian'": `p.toml:1: unknown encoding "russian"`,
	} {
		folder := t.TempDir()
		succeed(t, os.WriteFile(filepath.Join(folder, "p.toml"), []byte(keys+"\n"+savedPack), 0o600),
			os.WriteFile(filepath.Join(folder, "table"), []byte("name,unit_gain,risk\n\xc2\xee\xe4\xe0,1,2"), 0o600))
		if _, err := problems.Load(filepath.Join(folder, "p.toml"), problems.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
