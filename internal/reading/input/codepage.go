package input

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
)

// CodePage is the encoding of a file that is not Unicode, which the file cannot
// tell. The zero value is Windows-1252, for text that reads like it.
type CodePage struct{ named encoding.Encoding }

// Windows numbers these code pages, which the Encoding Standard knows by other names.
var codePageAliases = map[string]string{"cp874": "windows-874", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5"}

// ParseCodePage reads a name such as "windows-1250", "cp932" or "iso-8859-2".
func ParseCodePage(name string) (page CodePage, ok bool) {
	if alias, known := codePageAliases[strings.ToLower(name)]; known {
		name = alias
	}
	named, err := htmlindex.Get(name)
	return CodePage{named}, err == nil
}

// Decode is the function [Decode] for a table, whose numbers read the same in
// every code page. If the text is in an unknown one, undecoded is true and
// U+FFFD stands for all but ASCII, so that only the cells in use need be refused.
func (c CodePage) Decode(file string, data []byte) (text string, undecoded bool, err error) {
	if err := refuseSignatures(file, data); err != nil {
		return "", false, err
	}
	source := detect(data)
	isGuess := source == charmap.Windows1252
	if isGuess && c.named != nil {
		source, isGuess = c.named, false
	}
	text, err = decodeFrom(source, file, data)
	if !isGuess || err == nil && !garbled.MatchString(text) {
		return text, false, err
	}
	text, err = decodeFrom(encoding.Nop, file, bytes.Map(maskBeyondASCII, data))
	return text, true, err
}

func maskBeyondASCII(r rune) rune {
	if r >= utf8.RuneSelf {
		return utf8.RuneError
	}
	return r
}
