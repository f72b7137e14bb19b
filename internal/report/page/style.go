// Package page lays a report out as one HTML file that needs no network and no script.
package page

import (
	_ "embed"
	"html/template"
)

//go:embed style.css
var style string

// Style returns the style sheet that the report and the live page share.
func Style() template.CSS { return template.CSS(style) } //nolint:gosec // it is our own file
