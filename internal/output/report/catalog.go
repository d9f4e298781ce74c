package report

import (
	"strconv"

	"github.com/verdict/verdict/internal/command"
)

// A Catalog lists the built-in cases. WithText adds each file's text to the JSON.
type Catalog struct {
	Cases    []*command.Input
	WithText bool
}

func (c Catalog) document() *document {
	t := &table{columns: []column{{"name", labelColumn}, {"claims", numberColumn}, {"title", textColumn}}}
	for _, in := range c.Cases {
		t.add(spans(in.Name(), grouped(len(in.Claims())), in.Title())...)
	}
	return &document{title: "Built-in cases", blocks: []block{t}}
}

func (c Catalog) records() [][]string {
	rows := [][]string{{"name", "claims", "title", "source"}}
	for _, in := range c.Cases {
		rows = append(rows, []string{in.Name(), strconv.Itoa(len(in.Claims())), in.Title(), in.Citation()})
	}
	return rows
}

func (c Catalog) json() any {
	type entry struct {
		Name   string `json:"name"`
		Title  string `json:"title"`
		Source string `json:"source"`
		Claims int    `json:"claims"`
		Text   string `json:"text,omitempty"`
	}
	return map[string][]entry{"cases": jsonList(c.Cases, func(in *command.Input) entry {
		e := entry{Name: in.Name(), Title: in.Title(), Source: in.Citation(), Claims: len(in.Claims())}
		if c.WithText {
			e.Text = in.Text
		}
		return e
	})}
}
