// Package examples holds the example case files, so that the workbench can offer them.
package examples

import "embed"

// Files has one file for each example.
//
//go:embed *.case
var Files embed.FS
