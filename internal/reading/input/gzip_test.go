package input

import (
	"bytes"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGzipIsKnownByItsFirstBytes(t *testing.T) {
	const limit = 1 << 20
	pack := func(data []byte) []byte {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		if _, err := w.Write(data); errors.Join(err, w.Close()) != nil {
			t.Fatal("cannot compress")
		}
		return packed.Bytes()
	}
	whole := pack([]byte("some text"))
	for want, data := range map[string][]byte{
		"some text":          whole,
		"some textsome text": bytes.Repeat(whole, 2),
		"cut short":          whole[:len(whole)-3],
		"damaged gzip file":  append(whole[:len(whole)-1:len(whole)-1], 7),
		"is larger than the limit of 1 MiB when unpacked": pack(make([]byte, limit+1)),
	} {
		path := filepath.Join(t.TempDir(), "plain.txt")
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
		got, err := ReadBytes(path, limit)
		if err == nil && string(got) != want || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("got %.40q, %v; want %s", got, err, want)
		}
	}
}
