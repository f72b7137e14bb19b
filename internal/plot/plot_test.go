package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/schedlab/schedlab/internal/drawing"
)

func rendered(t *testing.T, write func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestLabelsStayText(t *testing.T) {
	labels := []string{`</text><a x="&">`, "λ=0,5 (Ж)\\", "中文😀", "a\x00\xff\uffff", strings.Repeat("long", 500) + "-end"}
	for _, kind := range []Kind{Lines, Points, Curves, Steps, Boxes} {
		f := Figure{Title: labels[0], Kind: kind, X: Axis{Label: labels[4]}, Y: Axis{Label: labels[1]}}
		if kind == Points {
			f.X.Names = slices.Repeat(labels, 11)
		}
		for i, label := range labels {
			f.Series = append(f.Series, Series{
				Label: label, Style: i, Points: []Point{{X: 0, Y: 0}, {X: 0.01, Y: 1}, {X: 50, Y: 50}}, Box: new(NewBox([]float64{0, 0, 0, 0.01, 50})),
			})
		}
		var svg struct {
			ViewBox string   `xml:"viewBox,attr"`
			Texts   []string `xml:"text"`
		}
		if err := xml.Unmarshal(rendered(t, f.WriteSVG), &svg); err != nil || svg.ViewBox == "" {
			t.Fatalf("kind %d: viewBox %q, error %v", kind, svg.ViewBox, err)
		}
		for _, label := range labels[:3] {
			if !slices.Contains(svg.Texts, label) {
				t.Errorf("kind %d lacks the text %q", kind, label)
			}
		}
		if slices.ContainsFunc(svg.Texts, func(text string) bool { return drawing.Width(text) > pageWidth }) {
			t.Errorf("kind %d has a text wider than the page", kind)
		}
		pdf := rendered(t, f.WritePDF)
		if !bytes.Contains(pdf, []byte("/FontFile2")) || !bytes.Equal(pdf, rendered(t, f.WritePDF)) {
			t.Errorf("kind %d: the PDF lacks its font, or changes from one time to the next", kind)
		}
	}
}

func TestManyPointsMakeASmallFile(t *testing.T) {
	var s Series
	var values []float64
	for i := range 100_000 {
		x := math.Pow(float64(i)/1000, 8)
		s.Points, values = append(s.Points, Point{X: x, Y: float64(i)}), append(values, x)
	}
	s.Box = new(NewBox(values))
	for _, kind := range []Kind{Lines, Steps, Boxes} {
		if size := len(rendered(t, Figure{Kind: kind, Series: []Series{s}}.WriteSVG)); size > 100_000 {
			t.Errorf("kind %d takes %d bytes", kind, size)
		}
	}
}

func TestBox(t *testing.T) {
	// The quartiles are those of numpy.percentile.
	want := Box{Low: 1, Q1: 2.25, Median: 3.5, Q3: 4.75, High: 5, Mean: 10, Outliers: []float64{45}}
	if got := NewBox([]float64{1, 2, 3, 4, 5, 45}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestStylesDifferInGrey(t *testing.T) {
	markers, lines := map[string]bool{}, map[string]bool{}
	for i := range 16 {
		s := styleOf(i)
		markers[fmt.Sprint(s.shape, s.filled)], lines[fmt.Sprint(s.dash)] = true, true
	}
	if len(markers) != 16 || len(lines) != 16 {
		t.Errorf("16 styles have %d markers and %d dashes", len(markers), len(lines))
	}
}

func TestTicks(t *testing.T) {
	for want, values := range map[string][]float64{
		"0 0.01 0.1 1 10":        {0, 0.02, 50},
		"100 1,000 10,000":       {100, 50000},
		"0 0.1 0.2 0.3 0.4 0.5":  {0, 0.3, 0.5},
		"0 0.1 −0.1 1 −1 10 100": {-2, 0.1, 100},
	} {
		e := newExtent(nil)
		e.add(values...)
		var labels []string
		for _, mark := range newScale(Axis{}, e).ticks(200, drawing.Width) {
			labels = append(labels, strings.Fields(mark.Label)...)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v has the ticks %s, want %s", values, got, want)
		}
	}
}

func TestEveryValueLiesOnItsAxis(t *testing.T) {
	value := rapid.Custom(func(t *rapid.T) float64 {
		return float64(rapid.IntRange(-20, 99).Draw(t, "digits")) * math.Pow10(rapid.IntRange(-9, 12).Draw(t, "exponent"))
	})
	rapid.Check(t, func(t *rapid.T) {
		values, e := rapid.SliceOfN(value, 1, 4).Draw(t, "values"), newExtent(nil)
		e.add(values...)
		s := newScale(Axis{}, e)
		for _, x := range values {
			if share := s.share(x); !(share > 0 && share < 1) {
				t.Fatalf("%v lies at %v", x, share)
			}
		}
		if !slices.ContainsFunc(s.ticks(200, drawing.Width), func(t drawing.Tick) bool { return t.Label != "" }) {
			t.Fatal("no tick has a label")
		}
	})
}
