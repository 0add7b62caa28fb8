package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Limits on the zip archive that a workbook is.
const (
	maxUnpacked = input.MaxBytes
	maxParts    = 10_000
	maxDepth    = 100
)

// checkArchive refuses a workbook that is too large or damaged, for excelize
// reads a broken sheet as a shorter one. It reports whether a formula was saved
// without its value, as scripts do.
func checkArchive(data []byte) (uncalculated bool, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	switch {
	case err != nil:
		return false, damaged(err)
	case len(archive.File) > maxParts:
		return false, fmt.Errorf("has more than the limit of %d parts", maxParts)
	case !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(part.Name, "workbook.xml") }):
		return false, errors.New("is a zip archive, but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV")
	}
	room := uint64(maxUnpacked)
	for _, part := range archive.File {
		// Package zip fails on a part that is longer than it claims.
		if part.UncompressedSize64 > room {
			return false, fmt.Errorf("is larger than the limit of %d MiB when unpacked; save the one sheet as CSV", maxUnpacked>>20)
		}
		room -= part.UncompressedSize64
	}
	for _, part := range archive.File {
		found, err := checkPart(part)
		if err != nil {
			return false, damaged(err)
		}
		uncalculated = uncalculated || found
	}
	return uncalculated, nil
}

// checkPart reads a part to its end, which verifies its checksum.
func checkPart(part *zip.File) (uncalculated bool, err error) {
	contents, err := part.Open()
	if err != nil {
		return false, err
	}
	if name := strings.ToLower(part.Name); strings.Contains(name, "worksheets") && strings.HasSuffix(name, ".xml") {
		uncalculated, err = checkSheet(xml.NewDecoder(contents))
	} else {
		_, err = io.Copy(io.Discard, contents)
	}
	return uncalculated, errors.Join(err, contents.Close())
}

// checkSheet looks for a cell <c> with a formula <f> but no value <v>.
// The value may be empty only if the cell's type is t="str" (ECMA-376, 18.3.1.4).
func checkSheet(decoder *xml.Decoder) (uncalculated bool, err error) {
	var cell struct{ isText, hasFormula, hasValue, inValue bool }
	for depth := 0; depth <= maxDepth; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return uncalculated, nil
		} else if err != nil {
			return false, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			switch token.Name.Local {
			case "c":
				cell.isText = slices.Contains(token.Attr, xml.Attr{Name: xml.Name{Local: "t"}, Value: "str"})
				cell.hasFormula, cell.hasValue = false, false
			case "f":
				cell.hasFormula = true
			case "v":
				cell.inValue, cell.hasValue = true, cell.isText
			}
		case xml.CharData:
			cell.hasValue = cell.hasValue || cell.inValue
		case xml.EndElement:
			depth--
			cell.inValue = false
			uncalculated = uncalculated || token.Name.Local == "c" && cell.hasFormula && !cell.hasValue
		}
	}
	return false, fmt.Errorf("elements are nested more than %d deep", maxDepth)
}
