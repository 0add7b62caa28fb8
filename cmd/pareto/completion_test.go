package main

import (
	"strings"
	"testing"
)

func TestOffers(t *testing.T) {
	for line, want := range map[string]string{
		"com":                               "words compare completion",
		"help ve":                           "words verify",
		"--v":                               "words --version",
		"nonsense ":                         "words",
		"solve ":                            "files",
		"solve a.toml --to":                 "words --tolerance",
		"solve --refine ":                   "words off local final eager",
		"solve --refine=e":                  "words --refine=eager",
		"solve --refine off ":               "files",
		"solve --quiet ":                    "files",
		"solve --threads ":                  "words",
		"solve --out=":                      "files",
		"solve -- --to":                     "files",
		"check --example hydro-":            "words hydro-day hydro-head hydro-valley",
		"convert --perspective ":            "words off ap2r",
		"compare --methods bb,e":            "words bb,epsilon",
		"compare --methods=c":               "words --methods=classic",
		"example --dir ":                    "folders",
		"generate --seed 1 kn":              "words knapsack",
		"generate knapsack --shape m":       "words mixed",
		"completion ":                       "words bash zsh fish powershell",
		"completion bash ":                  "words --help",
		"pick front.csv --knee --solutions": "words --solutions",
	} {
		typed := strings.Split(line, " ")
		o := complete(newApp(), typed[:len(typed)-1], typed[len(typed)-1])
		got := o.kind
		for _, word := range o.words {
			got += " " + strings.Split(word, "\t")[0]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
