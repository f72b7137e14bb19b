package setting

import (
	"testing"
	"time"
)

func check[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v, want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		if got, err := parse(text); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}

func TestLimits(t *testing.T) {
	check(t, Time, map[string]time.Duration{"60": time.Minute, "1.5h": 90 * time.Minute, "2d": 2 * day, "1d12h": 36 * time.Hour, "None": 0}, "", "0", "-1s", "nan", "1e99", "1d2")
	check(t, Nodes, map[string]int64{"1e9": 1e9, "none": 0}, "0", "1.5", "nan", "1e30")
	check(t, Memory, map[string]int64{"4GB": 4e9, "512 MiB": 512 << 20}, "512", "1,5GB", "-1GB", "99EB")
}

func FuzzLimits(f *testing.F) {
	f.Add("1d2h")
	f.Fuzz(func(t *testing.T, text string) {
		d, _ := Time(text)
		nodes, _ := Nodes(text)
		if bytes, _ := Memory(text); d < 0 || nodes < 0 || bytes < 0 {
			t.Errorf("%q gives a negative limit", text)
		}
	})
}
