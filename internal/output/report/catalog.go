package report

import "strconv"

// A Catalog lists the built-in cases.
type Catalog []CatalogEntry

// A CatalogEntry describes one case.
type CatalogEntry struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Source string `json:"source"`
	Claims int    `json:"claims"`
	// Text is the case file. Only JSON has it.
	Text string `json:"text,omitempty"`
}

func (c Catalog) document() *document {
	t := &table{columns: []column{{"name", labelColumn}, {"claims", numberColumn}, {"title", textColumn}}}
	for _, e := range c {
		t.add(spans(e.Name, grouped(e.Claims), e.Title)...)
	}
	d := &document{title: "Built-in cases"}
	d.add(t)
	return d
}

func (c Catalog) records() [][]string {
	rows := [][]string{{"name", "claims", "title", "source"}}
	for _, e := range c {
		rows = append(rows, []string{e.Name, strconv.Itoa(e.Claims), e.Title, e.Source})
	}
	return rows
}

func (c Catalog) json() any {
	return struct {
		Cases Catalog `json:"cases"`
	}{c}
}
