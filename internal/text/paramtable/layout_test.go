package paramtable

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func readGrowth(src []byte) string {
	table, err := Read("t", src, []string{"r", "K", "G"})
	if err != nil {
		return err.Error()
	}
	return summary(table)
}

var layouts = map[string]string{
	// One parameter to a row.
	"name,meaning,value\nr,growth,3\nK,capacity,10":                "r K|\n3 10|",
	"name,meaning,value\nr,growth,3":                               "r|\n3|",
	"r,3\nK,10":                                                    "r K|\n3 10|",
	"r = 3\nK = 10":                                                "r K|\n3 10|",
	"meaning;symbol;value\ngrowth;r;2,5\ncapacity;K;10":            "r K|\n2.5 10|",
	"Table 1\nname,low,value,source\nr,1,3,12\nK,5,10,7":           "r K|\n3 10|",
	"name,value\nG,ricker\nr,3\ntemperature,20":                    "G r|temperature\nricker 3|20",
	"name,north,south\nr,3,4\nK,10,":                               "r K|set of values\n3 10|north\n4 |south",
	"name,2020,2021\nr,3,4":                                        "r|set of values\n3|2020\n4|2021",
	"| Symbol | Value |\n|:-:|--:|\n| $r$ | **3** |\n| `K` | 10 |": "r K|\n3 10|",
	"varied,r,K\nr,3,10\nK,2,20":                                   "r K|varied\n3 10|r\n2 20|K",
	"value,meaning,name\n3,growth,r\n10,capacity,K":                "r K|\n3 10|",
	"```csv\nsite,r\n,-\nnorth,3\n```":                             "r|site\n3|north",
	"G,site\nricker,1":                                             "G|site\nricker|1",
	"plot,r,K,remark\n#1,3,10\n#2,4,20,wet":                        "r K|plot remark\n3 10|#1 \n4 20|#2 wet",
	"\"r\" \"K\"\n\"1\" 3 10":                                      "r K|row name\n3 10|1",
	"\"r\",\"K\"\n\"north\",3,10":                                  "r K|row name\n3 10|north",
	"r\tK\n1\t3\t10\n2\t4\t20":                                     "r K|row name\n3 10|1\n4 20|2",
	"# r K\n3 10\n# a comment here\n4 20":                          "r K|\n3 10|\n4 20|",
	"site,r,K\nnorth,3,10\nsouth,4,20\nTotal,7,30":                 "r K|site\n3 10|north\n4 20|south",
	"site,r,K\n,1/year,individuals\nnorth,3,10":                    "r K|site\n3 10|north",
	"r,K\n[-],(kg)\n3,10":                                          "r K|\n3 10|",
	"G,r\nsum,3\nricker,\nhassell,2":                               "G r|\nsum 3|\nricker |\nhassell 2|",
	"| site | r | K |\n|---|---|---|\n| north | 3 | 10 |":          "r K|site\n3 10|north",
	"site | r | K\n-|-|-\nnorth | 3 | 10":                          "r K|site\n3 10|north",
	"r    K\n---  ---\n3    10":                                    "r K|\n3 10|",
	"r,K\n２．５,－１０":                                                 "r K|\n2.5 -10|",
	"ｒ，Ｋ\n３，１０":                                                    "r K|\n3 10|",
	"r,K\n3,10\n1.2.3,x y":                                         "r K|\n3 10|\nrow 3: r: \"1.2.3\" is not a number",
	"r\n1.2.3\n3":                                                  "r|\nrow 2: r: \"1.2.3\" is not a number\n3|",
	"r\nTRUE":                                                      "r|\nrow 2: r: TRUE is a truth value, not a number; write 1 or 0",
}

func TestLayouts(t *testing.T) {
	for src, want := range layouts {
		if got := readGrowth([]byte(src)); got != want {
			t.Errorf("%q reads as\n%s\nwant\n%s", src, got, want)
		}
	}
}

func TestLayoutsThatCouldBeMisread(t *testing.T) {
	for src, want := range map[string]string{
		"name,value\nr,2,5\nK,10":      "row 2 has 3 cells, where 2 are expected",
		"r,2,5\nK,10,5":                "row 1 has 3 cells, where 2 are expected",
		"name,value\nr,3\nr,4":         "both set r",
		"name,unit,value\nr,%,30":      `the unit "%" scales the values of r`,
		"r,K\n1/year,thousands\n3,10":  `the unit "thousands" scales the values of K`,
		"site,r\nnorth,2,5\nsouth,3,5": "it has 3 cells, but the header has 2",
		"r,2020\n3,x":                  "no header names a parameter",
		"Values of r in 2024":          "no rows below the header",
	} {
		if got := readGrowth([]byte(src)); !strings.Contains(got, want) {
			t.Errorf("%q reads as %q, want %q", src, got, want)
		}
	}
}

func TestWorkbooksFromOtherPrograms(t *testing.T) {
	for name, want := range map[string]map[int]string{
		"date-formats":         {2: "is a date", 3: "is a date", 4: "is a date", 5: "is a date", 6: "is a date", 7: "is a date"},
		"formula-rows-dropped": {3: "no stored value", 4: "no stored value"},
		"formula-zero":         {2: "asks to be recalculated"},
		"formula-large-sheet":  {2: "no stored value"},
		"text-thousands":       {2: "is ambiguous"},
	} {
		src, err := os.ReadFile(filepath.Join("testdata", name+".xlsx"))
		if err != nil {
			t.Fatal(err)
		}
		table, err := Read(name, src, []string{"r", "K"})
		if err != nil {
			t.Fatal(err)
		}
		for _, row := range table.Rows {
			if cause, bad := want[row.Number]; bad != (row.Err != nil) || !strings.Contains(fmt.Sprint(row.Err), cause) {
				t.Errorf("%s, row %d: got %q and %v, want %q", name, row.Number, row.Values, row.Err, cause)
			}
			delete(want, row.Number)
		}
		if len(want) > 0 {
			t.Errorf("%s: rows were dropped: %v", name, want)
		}
	}
}

// workbookOf writes rows from cell B2 on.
func workbookOf(t *testing.T, format string, rows ...[]any) []byte {
	book := excelize.NewFile()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
	for i := 0; i < len(rows) && err == nil; i++ {
		err = book.SetSheetRow("Sheet1", fmt.Sprint("B", i+2), &rows[i])
	}
	if err == nil {
		err = book.SetCellStyle("Sheet1", "A1", "E5", style)
	}
	out, writeErr := book.WriteToBuffer()
	if err != nil || writeErr != nil {
		t.Fatal(err, writeErr)
	}
	return out.Bytes()
}

func TestCellsAreReadByTypeAndFormat(t *testing.T) {
	for format, isDate := range map[string]bool{
		"General": false, `0.0 "days"`: false, `0\ \m`: false, "0.00E+00": false, "[Red]0.0": false, "# ?/?": false,
		"[$€-407]0.0": false, "m/d": true, "yyyy": true, "[h]:mm": true, "[ss]": true, "[$-F800]dddd": true,
	} {
		got := readGrowth(workbookOf(t, format, []any{"r"}, []any{2.125}))
		if isDate != strings.Contains(got, "is a date") || !isDate && got != "r|\n2.125|" {
			t.Errorf("in the format %s, 2.125 reads as %q", format, got)
		}
	}
	if got := readGrowth(workbookOf(t, "General", []any{"r"}, []any{true})); !strings.Contains(got, "truth value") {
		t.Errorf("TRUE reads as %q", got)
	}
	if got := readGrowth(workbookOf(t, "0", []any{"r", "growth", 2.125}, []any{"K", nil, "0,5"})); got != "r K|\n2.125 0.5|" {
		t.Errorf("a list of parameters reads as %q", got)
	}
}

var sameMatrix = []string{
	"1.2\t0.1\n0.2\t0.5", "1.2,0.1\r\n0.2,0.5\r\n", "1.2, 0.1\n0.2, 0.5", "1.2  0.1\n0.2\t0.5", "1,2;0,1\n0,2;0,5",
	"1,2 0,1\n0,2 0,5", "J,A\n1.2,0.1\n0.2,0.5", "J,1.2,0.1\nA,0.2,0.5", ",J,A\nJ,1.2,0.1\nA,0.2,0.5",
	"stage,1,2\n1,1.2,0.1\n2,0.2,0.5", ",0,1\n0,1.2,0.1\n1,0.2,0.5", `"","V1","V2"` + "\n\"1\",1.2,0.1\n\"2\",0.2,0.5",
	"\"J\" \"A\"\n\"J\" 1.2 0.1\n\"A\" 0.2 0.5", "     [,1] [,2]\n[1,]  1.2  0.1\n[2,]  0.2  0.5",
	"| | J | A |\n|---|---|---|\n| J | 1.2 | 0.1 |\n| A | 0.2 | 0.5 |", "Projection matrix,\n# fitted\n1.2,0.1\n0.2,0.5",
	"pond,young fish,old fish\nyoung fish,1.2,0.1\nold fish,0.2,0.5",
}

func TestMatrices(t *testing.T) {
	files := append([]string{string(workbookOf(t, "0", []any{nil, "J", "A"}, []any{"J", 1.2, 0.1}, []any{"A", 0.2, 0.5}))},
		sameMatrix...)
	for _, src := range files {
		if m, err := ReadMatrix([]byte(src)); err != nil || fmt.Sprint(m.Rows) != "[[1.2 0.1] [0.2 0.5]]" {
			t.Errorf("%.80q reads as %q, %v", src, m.Rows, err)
		}
	}
	for src, want := range map[string]string{
		"a,b\nb,c":                         "[[a b] [b c]]",
		"f1 f2 f3\ns 0 0\n0 s 0":           "[[f1 f2 f3] [s 0 0] [0 s 0]]",
		"1,2\n3,4\n5,6":                    "not square",
		"1 2 3\n4 5":                       "not square",
		"0,,2\n1,0,0\n0,1,0":               "row 1, entry 2: the entry is empty",
		",0.1\n0.2,0.5":                    "the entry is empty",
		"stage,J,A,note\nJ,0,1,x\nA,1,0,y": "not square",
		",J,A\nJ,0,1\nA,2,3\nTotal,2,4":    "[[0 1] [2 3]]",
		"0,NA\n1,0":                        "missing value",
		",J,A\nA,0,1\nJ,2,3":               "put them in the same order",
	} {
		if m, err := ReadMatrix([]byte(src)); !strings.Contains(fmt.Sprint(m.Rows, err), want) {
			t.Errorf("%q reads as %q, %v; want %s", src, m.Rows, err, want)
		}
	}
}

// Whatever the file, a matrix is square, or a single row or column.
func FuzzReadMatrix(f *testing.F) {
	for _, src := range sameMatrix {
		f.Add([]byte(src))
	}
	f.Fuzz(func(t *testing.T, src []byte) {
		m, err := ReadMatrix(src)
		if err == nil && len(m.Rows) == 0 {
			t.Fatal("there are no rows")
		}
		for _, row := range m.Rows {
			if len(row) == 0 || len(row) != len(m.Rows[0]) || len(row) != len(m.Rows) && len(row) != 1 && len(m.Rows) != 1 {
				t.Fatalf("the rows are %q", m.Rows)
			}
		}
	})
}
