// Parts measures how much sooner a cluster would have a front. It runs pareto split and then each part, one after another
// and on one thread, and compares the split plus the longest part with a single run. It prints a Markdown table:
//
//	go run ./bench/parts
//	go run ./bench/parts -parts 8 model.mod,data.dat other.lp
//	go run ./bench/parts -parts 8,64 'example thermal'
//
// An instance is its files with commas between them, or a command line of pareto generate or pareto example.
// Times are those of the processor, and include reading the model. No part sees the points of another, as if all started at once.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
)

// settings are the flags.
type settings struct {
	binary    string
	counts    []int
	share     bool
	instances []string
}

type row struct {
	Instance string `csv:"instance"`
	Parts    string `csv:"parts"`
	Single   string `csv:"single run"`
	Split    string `csv:"split"`
	Longest  string `csv:"longest part"`
	Median   string `csv:"median part"`
	All      string `csv:"all parts"`
	Merge    string `csv:"merge"`
	Share    string `csv:"(split + longest) / single"`
}

func main() {
	s := settings{counts: []int{64, 512}, instances: []string{"generate knapsack --items 120 --objectives 3"}}
	flag.StringVar(&s.binary, "pareto", "", "measure this `binary` instead of building the checkout")
	flag.BoolVar(&s.share, "share", false, "let each part see the points of those before it")
	flag.Func("parts", "the numbers of parts, as a `list` (default 64,512)", func(text string) error {
		s.counts = nil
		for field := range strings.SplitSeq(text, ",") {
			count, err := strconv.Atoi(field)
			if s.counts = append(s.counts, count); err != nil || count < 1 {
				return fmt.Errorf("%q is not a number of parts", field)
			}
		}
		return nil
	})
	if flag.Parse(); flag.NArg() > 0 {
		s.instances = flag.Args()
	}
	harness.Main(func(ctx context.Context, folder string) error { return s.run(ctx, folder, os.Stdout) })
}

func (s settings) run(ctx context.Context, folder string, w io.Writer) error {
	binary, err := harness.NewPareto(ctx, s.binary, folder)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "Seconds of processor time with `--threads 1` on %s.\n\n", harness.Machine())
	table := harness.NewTable(w, 1, harness.Header[row]()...)
	for _, instance := range s.instances {
		files := strings.Split(instance, ",")
		name := filepath.Base(files[len(files)-1])
		if strings.HasPrefix(instance, "generate ") || strings.HasPrefix(instance, "example ") {
			if files, err = binary.Write(ctx, instance); err != nil {
				return err
			}
			name = instance
		}
		single, err := binary.Time(ctx, slices.Concat([]string{"solve", "--threads", "1", "--out", filepath.Join(folder, "front.csv")}, files)...)
		if err != nil {
			return err
		}
		for _, count := range s.counts {
			r, err := s.measure(ctx, binary, folder, files, count, single)
			if err != nil {
				return err
			}
			r.Instance = name
			table.Row(harness.Cells(r)...)
		}
	}
	return nil
}

// measure fails unless the merge is complete.
func (s settings) measure(ctx context.Context, binary harness.Pareto, folder string, files []string, count int, single time.Duration) (row, error) {
	folder, err := os.MkdirTemp(folder, "parts")
	if err != nil {
		return row{}, err
	}
	run := filepath.Join(folder, "run")
	split, err := binary.Time(ctx, slices.Concat([]string{"split", "--threads", "1", "--parts", strconv.Itoa(count), "--dir", run}, files)...)
	if err != nil {
		return row{}, err
	}
	var all time.Duration
	parts, saved := make([]time.Duration, count), filepath.Join(run, "parts")
	for i := range parts {
		if parts[i], err = binary.Time(ctx, "work", run, "--threads", "1", "--part", strconv.Itoa(i+1)); err == nil && !s.share {
			err = moveResults(saved, folder)
		}
		if all += parts[i]; err != nil {
			return row{}, err
		}
	}
	if err := moveResults(folder, saved); err != nil {
		return row{}, err
	}
	merge, err := binary.Time(ctx, "merge", run, "--out", filepath.Join(folder, "front.csv"))
	slices.Sort(parts)
	seconds := func(d time.Duration) string { return harness.Number(d.Seconds()) }
	return row{
		Parts: harness.Count(count), Single: seconds(single), Split: seconds(split), Longest: seconds(parts[count-1]), Median: seconds(parts[count/2]),
		All: seconds(all), Merge: seconds(merge), Share: harness.Ratio((split + parts[count-1]).Seconds(), false, single.Seconds(), false),
	}, err
}

func moveResults(from, to string) error {
	entries, err := os.ReadDir(from)
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".result" {
			err = cmp.Or(err, os.Rename(filepath.Join(from, entry.Name()), filepath.Join(to, entry.Name())))
		}
	}
	return err
}
