package input

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

// ZipSignature starts a zip archive, and so an .xlsx workbook.
const ZipSignature = "PK\x03\x04"

// signatures are the first bytes of files that get mistaken for text.
var signatures = []struct{ prefix, message string }{
	{ZipSignature, "is a workbook or zip archive, not text; unpack an archive, and name a workbook in a TOML problem file"},
	{"\xD0\xCF\x11\xE0", "is an .xls workbook, or one with a password; save it as CSV, or as .xlsx without a password"},
	{gzipSignature, "is compressed with gzip twice; unpack it first"},
	{"BZh91AY", "is compressed with bzip2; unpack it first, or use gzip"},
	{"\xFD7zXZ", "is compressed with xz; unpack it first, or use gzip"},
	{`{\rtf`, "is rich text; save it as plain text"},
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns a file's text in UTF-8, with "\n" for every kind of line end
// and without a byte-order mark. It reads UTF-8, UTF-16 and UTF-32, and takes
// anything else for Windows-1252 if it reads like that. An error is an [*Error].
func Decode(file string, data []byte) (string, error) {
	if err := refuseSignatures(file, data); err != nil {
		return "", err
	}
	source := detect(data)
	text, err := decodeFrom(source, file, data)
	if source == charmap.Windows1252 {
		if match := garbled.FindStringIndex(text); match != nil {
			return "", lineOf(file, text, match[0]).Errorf("is neither UTF-8 nor Windows-1252 text; save the file as UTF-8")
		}
	}
	return text, err
}

func refuseSignatures(file string, data []byte) error {
	for _, signature := range signatures {
		if bytes.HasPrefix(data, []byte(signature.prefix)) {
			return &Error{File: file, Message: signature.message}
		}
	}
	return nil
}

func lineOf(file, text string, offset int) Position {
	return Position{file, 1 + strings.Count(text[:offset], "\n")}
}

func decodeFrom(source encoding.Encoding, file string, data []byte) (string, error) {
	decoded, err := source.NewDecoder().Bytes(data)
	if err != nil {
		return "", &Error{File: file, Message: "cannot be decoded; save it as UTF-8"}
	}
	text := strings.TrimLeft(string(decoded), byteOrderMark)
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	text = strings.TrimSuffix(text, "\x1A") // DOS ends files with Ctrl-Z.
	if offset := strings.IndexByte(text, 0); offset >= 0 {
		return "", lineOf(file, text, offset).Errorf("holds binary data, not text")
	}
	if offset := strings.Index(text, string(utf8.RuneError)); offset >= 0 && source != encoding.Nop {
		return "", lineOf(file, text, offset).Errorf("holds a damaged character; save the file again as UTF-8")
	}
	return text, nil
}

// garbled matches what other encodings look like when read as Windows-1252: a
// whole word without an ASCII letter, or the lead bytes of UTF-8.
var garbled = regexp.MustCompile(`[^[:ascii:]\x{00A0}]{4}|Ã[^[:ascii:]\x{00C0}-\x{00FF}]|â€`)

func detect(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	// Without a mark, UTF-16 shows in the zero half of each ASCII character.
	zeroAt := func(i int) bool { return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xFF\xFE"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xFE\xFF"), zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	case starts(byteOrderMark):
		return unicode.UTF8
	}
	return charmap.Windows1252
}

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
