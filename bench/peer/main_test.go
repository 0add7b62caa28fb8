package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/bench/internal/peers"
)

func TestFilesAreMeasuredDespiteABadOne(t *testing.T) {
	folder := t.TempDir()
	s := settings{budget: time.Minute, limit: time.Minute, only: *regexp.MustCompile(""), peers: *regexp.MustCompile("")}
	for _, file := range [][2]string{
		{"bad.mod", "var x"},
		{"count.mod", "param n; var x integer >= 0, <= n; maximize gain: x; minimize cost: 2*x;"},
		{"four.dat", "param n := 4;"},
		{"three.mod", "var x binary; maximize a: x; minimize b: x; minimize c: 2*x;"},
		{"none.mod", "var x binary; var y binary; maximize a: x; s.t. c: x + y >= 3;"},
	} {
		s.files = append(s.files, filepath.Join(folder, file[0]))
		if err := os.WriteFile(filepath.Join(folder, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var text strings.Builder
	if err := s.run(t.Context(), folder, &text); err == nil || !strings.HasPrefix(err.Error(), "bad.mod: ") || strings.Contains(err.Error(), "\n") {
		t.Errorf("got the error %v", err)
	}
	for _, row := range []string{
		`\| four.dat, exact \| pareto \| [\d.]+ \| \S+ \| \d+ \|  \| 5 \|`,
		`\| three.mod, exact \| pareto .*\n.*no peer`,
		`\| none.mod, exact \| pareto \| [\d.]+ \(infeasible\)`,
		`(?s)Against the best loop.*\| four.dat, exact \|`,
		`(?s)on all \d+ cores.*\| four.dat, exact \|`,
	} {
		if !regexp.MustCompile(row).MatchString(text.String()) {
			t.Errorf("no %s in\n%s", row, &text)
		}
	}
}

func TestBestLoopIsTheQuickestAndKeepsItsMarks(t *testing.T) {
	var text strings.Builder
	r := newReport(&text, nil, time.Hour)
	r.addOurs("plant", harness.Run{Status: pareto.Complete, Seconds: 2})
	r.addPeer("slow", total{Effort: peers.Effort{Seconds: 90}})
	r.addPeer("quick", total{Effort: peers.Effort{Seconds: 30}, estimated: true})
	r.finish()
	if want := "| plant, exact | quick | 2 | ~30 | ~15 |"; !strings.Contains(text.String(), want) {
		t.Errorf("no %q in\n%s", want, &text)
	}
}
