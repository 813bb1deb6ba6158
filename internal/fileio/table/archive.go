package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"
)

// maxElements bounds the XML of a workbook, which is about 400,000 cells.
const maxElements = 1 << 20

var (
	errDamaged = errors.New("the workbook is damaged or incomplete: open it in Excel and save it again, or save the sheet as CSV")
	errHuge    = errors.New("the workbook unpacks to more than 64 MB or about 400,000 cells, too large for a table: save the one sheet as CSV")
)

// inspect unpacks a workbook once and keeps nothing. The library that reads it
// takes a broken sheet for a short one, and does not bound what cells expand to.
func inspect(raw []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return errDamaged
	}
	var size uint64
	workbook := false
	for _, f := range archive.File {
		switch strings.ToLower(path.Base(strings.ReplaceAll(f.Name, `\`, "/"))) {
		case "mimetype":
			return errors.New("this is an OpenDocument file (.ods): save the sheet as .xlsx or as CSV")
		case "workbook.xml":
			workbook = true
		}
		// The zip reader refuses to unpack more than this claim.
		if size += min(f.UncompressedSize64, maxBytes+1); size > maxBytes {
			return errHuge
		}
	}
	if !workbook {
		return errors.New("this is a compressed file but no .xlsx workbook: unpack it, or save the table as .xlsx or as CSV")
	}
	var c census
	for _, f := range archive.File {
		if err := c.add(f); err != nil {
			return err
		}
	}
	return nil
}

// census counts what decides the memory that a workbook needs.
type census struct {
	elements, cellsInRow, longestText int64
}

func (c *census) add(f *zip.File) error {
	r, err := f.Open()
	if err != nil {
		return errDamaged
	}
	defer r.Close()
	decoder := xml.NewDecoder(r)
	var cells, textStart int64
	for {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil && strings.EqualFold(path.Ext(f.Name), ".xml"):
			return errDamaged
		case err != nil:
			return nil // a picture or printer settings
		}
		switch element := token.(type) {
		case xml.StartElement:
			c.elements++
			switch element.Name.Local {
			case "row":
				cells = 0
			case "c":
				cells++
				c.cellsInRow = max(c.cellsInRow, cells)
			case "si":
				if textStart == 0 {
					textStart = decoder.InputOffset()
				}
			}
		case xml.EndElement:
			if element.Name.Local == "si" && textStart > 0 {
				c.longestText, textStart = max(c.longestText, decoder.InputOffset()-textStart), 0
			}
		}
		// Every cell of a row may be a copy of the longest shared text.
		if c.elements > maxElements || c.cellsInRow*c.longestText > maxBytes {
			return errHuge
		}
	}
}
