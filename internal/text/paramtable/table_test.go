package paramtable

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var params = []string{"b", "gamma1", "G", "ka", "Ka"}

// summary writes a table as "params|labels", then each row likewise or its error.
func summary(t *Table) string {
	lines := []string{strings.Join(t.Params, " ") + "|" + strings.Join(t.Labels, " ")}
	for _, r := range t.Rows {
		if r.Err != nil {
			lines = append(lines, fmt.Sprintf("row %d: %v", r.Number, r.Err))
		} else {
			lines = append(lines, strings.Join(r.Values, " ")+"|"+strings.Join(r.Labels, " "))
		}
	}
	return strings.Join(lines, "\n")
}

func mustRead(t *testing.T, src string) *Table {
	t.Helper()
	table, err := Read("t", []byte(src), params)
	if err != nil {
		t.Fatalf("%q: %v", src, err)
	}
	return table
}

const (
	clean     = "site,b,gamma1\nÉtang,10,0.5\nlake,-2.25,1\n"
	cleanRead = "b gamma1|site\n10 0.5|Étang\n-2.25 1|lake"
)

var sameAsClean = []string{
	clean,
	"\ufeff" + clean,
	strings.ReplaceAll(clean, "\n", "\r\n"),
	strings.ReplaceAll(clean, "\n", "\r"),
	strings.ReplaceAll(clean, ",", "\t"),
	strings.ReplaceAll(clean, ",", ";"),
	strings.ReplaceAll(clean, ",", "   "),
	strings.ReplaceAll(clean, "\n", ",,\n"),
	strings.TrimSpace(clean),
	"site;b;gamma1\nÉtang;10;0,5\nlake;−2,25;1\n",
	"site,b,gamma1\nÉtang,10,\"0,5\"\nlake,\"-2,25\",1\n",
	"sep=;\nsite;b;gamma1\nÉtang;10;0.5\nlake;-2.25;1\n",
	"Values of b and gamma1, 2024\n\n" + clean,
	"b,10\n" + clean,
	"site,b,gamma1\n\nÉtang,10,0.5\n,,\n  \n# deep water\nlake,-2.25,1\n\n\x1a",
	" site , b\u00a0,  gamma1\n \"Étang\" , +010 , .5\nlake,-2.25 ,1.\n",
	"site,b,γ₁\nÉtang,10,0.5\nlake,-2.25,1\n",
	"site,b,Gamma 1\nÉtang,10,0.5\nlake,-2.25,1\n",
	",site,b,gamma.1\n,Étang,10,0.5\n,lake,-2.25,1\n",
	"site,B,GAMMA1\nÉtang,10,0.5\nlake,-2.25,1\n",
	"site,b,gamma1\nÉtang,10,0.5\n\ufeffsite,b,gamma1\nlake,-2.25,1\n",
}

func TestOrdinaryFiles(t *testing.T) {
	files := sameAsClean
	for _, e := range []encoding.Encoding{
		charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	} {
		encoded, err := e.NewEncoder().String(clean)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files[:len(files):len(files)], encoded)
	}
	for _, src := range files {
		if got := summary(mustRead(t, src)); got != cleanRead {
			t.Errorf("%q reads as\n%s", src, got)
		}
	}
}

func TestValues(t *testing.T) {
	for cell, want := range map[string]string{
		"1E-3": "1e-3", "1,5e+2": "1.5e2", "18.78%": "18.78e-2", "5 %": "5e-2", "010/03": "10/3", "-1/3": "-1/3",
		"1,234.5": "1234.5", "1.234,5": "1234.5", "1 234,5": "1234.5", "1'234": "1234", "1,234,567": "1234567",
		"0,125": "0.125", "1234,567": "1234.567", "1.234": "1.234", "ricker": "ricker",
		"0.1000000000000000000001": "0.1000000000000000000001",
	} {
		if got := summary(mustRead(t, "b\n"+cell)); got != "b|\n"+want+"|" {
			t.Errorf("%q reads as %q, want %s", cell, got, want)
		}
	}
	if got := summary(mustRead(t, "b;gamma1\n1,234;0,5")); got != "b gamma1|\n1.234 0.5|" {
		t.Errorf("among decimal commas, 1,234 reads as %q", got)
	}
}

func TestBadRows(t *testing.T) {
	for src, want := range map[string]string{
		"b,gamma1\n\"1,234\",0.5":        `row 2: b: "1,234" is ambiguous, as ',' may be a decimal mark or separate thousands; write 1234 or 1.2340`,
		"b;gamma1\n1,234;1":              "ambiguous",
		"b;gamma1\n1.234;0,5":            "ambiguous",
		"b;gamma1\n1.234;1":              "ambiguous",
		"b,gamma1\n\n2,0,5":              "row 3: it has 3 cells, but the header has 2; a comma within a number",
		"b,gamma1,,\n2,0,5,":             "it has 3 cells",
		"b,gamma1\n2":                    "only 1 of the header's 2 cells",
		"x,b\n\"a\nb\",1\nc,1 2":         `row 4: b: "1 2" is not a number`,
		"b\n1,23,4":                      "not a number",
		"b\n1/0":                         "not a number",
		"b\n1/2/2024":                    "not a number",
		"b\n0x10":                        "not a number",
		"b\n#DIV/0!":                     "not a number",
		"b\nNA":                          "a missing value",
		"b\n-":                           "not a number",
		"b\n1e999":                       "beyond the range",
		"b\n1e-999":                      "beyond the range",
		"b\n" + strings.Repeat("1", 401): "limit of 400 characters",
	} {
		if got := summary(mustRead(t, src)); !strings.Contains(got, want) {
			t.Errorf("%q reads as %q, want %q", src, got, want)
		}
	}
	if got := mustRead(t, "b\n1\n?\n3").Rows; len(got) != 3 || got[1].Err == nil || got[2].Values[0] != "3" {
		t.Errorf("a bad row disturbs the others: %v", got)
	}
}

func TestBadTables(t *testing.T) {
	for src, want := range map[string]string{
		"":                                       "t: the table is empty",
		"1,2\n3,4":                               "no header names a parameter",
		"b,gamma1\n":                             "no rows below the header",
		"b,gamma1,b\n1,2,3":                      "columns 1 and 3 both set b",
		"b,KA\n1,2":                              `"KA" could be ka or Ka`,
		"b (per year),gamma1\n1,2":               "looks like the parameter b",
		"b,x\n1,\"open\n2,y":                     "row 2: a quote is never closed",
		"b,x\n1,\"open\n2,\"y\"":                 "row 2: a quote is not closed",
		"\xd0\xcf\x11\xe0":                       "save it as .xlsx",
		"PK\x03\x04 cut":                         "not a readable .xlsx",
		"b\n" + strings.Repeat("1\n", 2*maxRows): "limit of 1000000 rows",
		"b,x\n" + strings.Repeat(",", maxCells):  "limit of 5000000 cells",
		"b" + strings.Repeat(",x", maxColumns):   "limit of 2000 columns",
		strings.Repeat(" ", MaxBytes+1):          "limit of 64 MB",
	} {
		if _, err := Read("t", []byte(src), params); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", src, err, want)
		}
	}
}

func TestNotes(t *testing.T) {
	table := mustRead(t, "Title\n;B;gamma1;gama;gama\n1;;0,5;x;y\n2;;;x;y\n")
	const want = `The header is in row 2; the text above it is not read.
The column "B" is read as b.
Not parameters, so carried along as labels: column 1, gama, gama (column 5).
Commas in numbers are read as decimal commas: 0,5 is 0.5.
b is empty in rows 3, 4, and takes the case file's value there.
gamma1 is empty in row 4, and takes the case file's value there.`
	if got := strings.Join(table.Notes, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := strings.Join(mustRead(t, "b,gama1\n1,\xe9").Notes, "\n"); !strings.Contains(got, "read as Windows-1252") || !strings.Contains(got, "No column sets gamma1") {
		t.Errorf("got\n%s", got)
	}
	if got := summary(mustRead(t, "B,b\n1,2")); got != "b|B\n2|1" {
		t.Errorf("an exact name does not win: %q", got)
	}
}

func surveyWorkbook(t testing.TB) []byte {
	book := excelize.NewFile()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	must(book.SetCellValue("Sheet1", "A1", "Read me"))
	_, err := book.NewSheet("Data")
	must(err)
	day := time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)
	for cell, row := range map[string][]any{
		"A1":  {"Survey"},
		"A3":  {"day", "b", "gamma1"},
		"A4":  {day, 1.234, 0.123456},
		"A5":  {"stored", nil, "0,5"},
		"A6":  {"date", day, 1},
		"A7":  {"formula", nil, 1},
		"A9":  {"merged", 7, 1},
		"A10": {"merged", nil},
	} {
		must(book.SetSheetRow("Data", cell, &row))
	}
	must(book.SetCellDefault("Data", "B5", "0.10000000000000001"))
	must(book.SetCellFormula("Data", "B7", "1+1"))
	must(book.MergeCell("Data", "B9", "B10"))
	for cell, format := range map[string]string{"C4": "0.0%", "A4": "yyyy-mm-dd", "B6": "d-mmm"} {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		must(err)
		must(book.SetCellStyle("Data", cell, cell, style))
	}
	out, err := book.WriteToBuffer()
	must(err)
	return out.Bytes()
}

func TestWorkbook(t *testing.T) {
	const want = `b gamma1|day
1.234 0.123456|2024-01-02
1e-1 0.5|stored
row 6: b: "2-Jan" is a date or time, not a number
row 7: b: "=1+1" is a formula with no stored value; open the file in a spreadsheet and save it
7 1|merged
7 |merged`
	table := mustRead(t, string(surveyWorkbook(t)))
	if got := summary(table); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if !strings.Contains(table.Notes[0], `only "Data" is read`) {
		t.Errorf("the sheet is not named in %q", table.Notes)
	}
}

// Whatever the file, each usable row has the header's shape and readable values.
func FuzzRead(f *testing.F) {
	for _, src := range sameAsClean {
		f.Add([]byte(src))
	}
	f.Add([]byte("b;G\n1 234,5%;ricker\n1/3;\n\"1e5\";\"a\"\"\nb\""))
	f.Add(surveyWorkbook(f))
	for src := range layouts {
		f.Add([]byte(strings.NewReplacer("r", "b", "K", "ka").Replace(src)))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		table, err := Read("t", src, params)
		if err != nil {
			return
		}
		for _, r := range table.Rows {
			if len(r.Values) != len(table.Params) || len(r.Labels) != len(table.Labels) {
				t.Fatalf("row %d has the wrong shape", r.Number)
			}
			for _, value := range r.Values {
				if _, ok := new(big.Rat).SetString(value); !ok && !isWord(value) {
					t.Fatalf("row %d holds %q", r.Number, value)
				}
			}
		}
	})
}
