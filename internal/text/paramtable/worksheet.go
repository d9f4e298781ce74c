package paramtable

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/xuri/nfp"
)

// A workbook's number means little without its type, its format and its
// formula. excelize gives those only with the whole sheet in memory, so this
// file reads them from the workbook's XML, row by row.

// A storage is what a workbook says about how its cells are stored.
type storage struct {
	archive *zip.Reader
	// parts maps a sheet's name to its file in the archive.
	parts map[string]string
	// dateStyles says for each style whether it shows a date or time.
	dateStyles []bool
	// stale says that the workbook asks for its formulas to be recalculated.
	stale bool
}

type storedRow struct {
	Number int          `xml:"r,attr"`
	Cells  []storedCell `xml:"c"`
}

type storedCell struct {
	Name    string  `xml:"r,attr"`
	Type    string  `xml:"t,attr"`
	Style   int     `xml:"s,attr"`
	Value   *string `xml:"v"`
	Formula *string `xml:"f"`
}

func (c storedCell) value() string {
	if c.Value == nil {
		return ""
	}
	return strings.TrimSpace(*c.Value)
}

// calculation holds the settings for formulas, of a workbook or of one sheet.
type calculation struct {
	Stale bool `xml:"fullCalcOnLoad,attr"`
}

type relationships struct {
	List []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

func readStorage(archive *zip.Reader) (*storage, error) {
	s := &storage{archive: archive, parts: map[string]string{}}
	top, err := s.related("")
	if err != nil {
		return nil, err
	}
	book, err := decodePart[struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation calculation `xml:"calcPr"`
	}](s, top["officeDocument"])
	if err != nil {
		return nil, err
	}
	parts, err := s.related(top["officeDocument"])
	if err != nil {
		return nil, err
	}
	for _, sheet := range book.Sheets {
		s.parts[sheet.Name] = parts[sheet.ID]
	}
	s.stale = book.Calculation.Stale
	if parts["styles"] == "" {
		return s, nil
	}
	return s, s.readStyles(parts["styles"])
}

// related returns the files that a file of the archive refers to, both by their ID and by their type.
func (s *storage) related(part string) (map[string]string, error) {
	folder, name := path.Split(part)
	found, err := decodePart[relationships](s, folder+"_rels/"+name+".rels")
	parts := map[string]string{}
	for _, r := range found.List {
		target, absolute := strings.CutPrefix(r.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		parts[r.ID], parts[path.Base(r.Type)] = target, target
	}
	return parts, err
}

func (s *storage) open(part string) (io.ReadCloser, error) {
	for _, file := range s.archive.File {
		if strings.EqualFold(strings.ReplaceAll(file.Name, `\`, "/"), part) {
			return file.Open()
		}
	}
	return nil, fmt.Errorf("it has no part %q", part)
}

func decodePart[T any](s *storage, part string) (contents T, err error) {
	file, err := s.open(part)
	if err != nil {
		return contents, err
	}
	defer file.Close()
	err = xml.NewDecoder(file).Decode(&contents)
	return contents, err
}

func (s *storage) readStyles(part string) error {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	styles, err := decodePart[struct {
		Custom []format `xml:"numFmts>numFmt"`
		Styles []format `xml:"cellXfs>xf"`
	}](s, part)
	custom := map[int]bool{}
	for _, f := range styles.Custom {
		custom[f.ID] = isDateFormat(f.Code)
	}
	for _, style := range styles.Styles {
		isDate, isCustom := custom[style.ID]
		s.dateStyles = append(s.dateStyles, isDate || !isCustom && isBuiltinDate(style.ID))
	}
	return err
}

// isBuiltinDate knows the numbers that ECMA-376 gives to the formats for dates
// and times: Western, East Asian and Thai.
func isBuiltinDate(id int) bool {
	for _, span := range [...][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}} {
		if span[0] <= id && id <= span[1] {
			return true
		}
	}
	return false
}

func isDateFormat(code string) bool {
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(code)
	return len(sections) > 0 && slices.ContainsFunc(sections[0].Items, func(t nfp.Token) bool {
		return t.TType == nfp.TokenTypeDateTimes || t.TType == nfp.TokenTypeElapsedDateTimes
	})
}

// kindOf says what a cell holds.
func (s *storage) kindOf(c storedCell) cellKind {
	numeric := (c.Type == "" || c.Type == "n") && c.value() != ""
	// A formula such as IF(A1 > 0, A1, "") may have been computed to give empty text.
	emptyText := c.Type == "str" && c.Value != nil && !s.stale
	switch {
	case c.Formula != nil && c.value() == "" && !emptyText:
		return uncomputedCell
	case c.Type == "b":
		return truthCell
	case c.Type == "d", numeric && c.Style >= 0 && c.Style < len(s.dateStyles) && s.dateStyles[c.Style]:
		return dateCell
	case numeric:
		return numberCell
	}
	return textCell
}

// A sheetEnd is what a sheet says after its rows.
type sheetEnd struct {
	// merged lists ranges such as "B2:B5".
	merged []string
	stale  bool
}

// scan passes a sheet's rows to visit, for as long as that returns true.
func (s *storage) scan(sheet string, visit func(storedRow) (bool, error)) (end sheetEnd, err error) {
	file, err := s.open(s.parts[sheet])
	if err != nil {
		return end, unreadable(err)
	}
	defer file.Close()
	end.stale = s.stale
	decoder := xml.NewDecoder(file)
	for number := 0; ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return end, nil
		}
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "row":
			row := storedRow{Number: number + 1}
			if err = decoder.DecodeElement(&row, &start); err != nil {
				break
			}
			if row.Number <= number {
				return end, unreadable("its rows are out of order")
			}
			number = row.Number
			if more, err := visit(row); !more || err != nil {
				return end, err
			}
		case "mergeCell":
			var merged struct {
				Range string `xml:"ref,attr"`
			}
			err = decoder.DecodeElement(&merged, &start)
			end.merged = append(end.merged, merged.Range)
		case "sheetCalcPr":
			var c calculation
			err = decoder.DecodeElement(&c, &start)
			end.stale = end.stale || c.Stale
		}
		if err != nil {
			return end, unreadable(err)
		}
	}
}
