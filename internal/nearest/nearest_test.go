package nearest

import "testing"

func TestHint(t *testing.T) {
	const all = "choose from lambda, ga1, ga2"
	for word, want := range map[string]string{"LAMDBA": `did you mean "lambda"?`, "ga9": all, "x": all} {
		if got := Hint(word, []string{"lambda", "ga1", "ga2"}); got != want {
			t.Errorf("%s: got %s, want %s", word, got, want)
		}
	}
}
