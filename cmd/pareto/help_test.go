package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

var shellWord = regexp.MustCompile(`'[^']*'|\S+`)

// argumentsOf splits a documented call of pareto as a shell would.
func argumentsOf(t *testing.T, line string) []string {
	t.Helper()
	words := shellWord.FindAllString(line, -1)
	if len(words) < 2 || words[0] != "pareto" {
		t.Fatalf("%q is no call of pareto", line)
	}
	for i, word := range words {
		if words[i] = strings.Trim(word, "'"); words[i] == word && strings.ContainsAny(word, `<>|&;$*"`) {
			t.Fatalf("%s: a shell would act on %s", line, word)
		}
	}
	return words[1:]
}

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, command := range newApp().Commands {
		help, err := exec.CommandContext(t.Context(), "pareto", command.Name, "--help").Output()
		examples := regexp.MustCompile(`Example: (.*)`).FindAllStringSubmatch(string(help), -1)
		if err != nil || len(examples) == 0 {
			t.Errorf("the help of %s has no example (%v)", command.Name, err)
		}
		for _, example := range examples {
			app, reached := newApp(), false
			app.Command(command.Name).Action = func(c *cli.Context) error {
				_, err := readLimits(c)
				reached = true
				return err
			}
			arranged, err := arrange(app, argumentsOf(t, example[1]))
			if err == nil {
				err = app.Run(append([]string{app.Name}, arranged...))
			}
			if err != nil || !reached {
				t.Errorf("%s is no call of %s (%v)", example[1], command.Name, err)
			}
		}
	}
}

// follow saves the blocks of a page that have a title and runs those in sh, in the folder that it returns.
// A block of text must be in the output of the last command, except for what numbers matches.
func follow(t *testing.T, path string, numbers *regexp.Regexp) string {
	t.Helper()
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	var printed []byte
	blocks := regexp.MustCompile("(?s)```(\\w*)(?: title=\"(.*?)\")?\n(.*?)```")
	for _, block := range blocks.FindAllStringSubmatch(strings.ReplaceAll(string(page), "\r", ""), -1) {
		switch language, title, text := block[1], block[2], block[3]; {
		case title != "":
			err = os.WriteFile(filepath.Join(folder, title), []byte(text), 0o600)
		case language == "sh":
			command := exec.CommandContext(t.Context(), "pareto", argumentsOf(t, text)...)
			command.Dir = folder
			printed, err = command.CombinedOutput()
		case language == "text" && !strings.Contains(numbers.ReplaceAllString(string(printed), "#"), numbers.ReplaceAllString(text, "#")):
			t.Errorf("%s shows\n%sbut the output is\n%s", path, text, printed)
		}
		if err != nil {
			t.Fatalf("%s%v\n%s", block[3], err, printed)
		}
	}
	return folder
}

func TestReadme(t *testing.T) {
	t.Parallel()
	follow(t, "../../README.md", regexp.MustCompile(`\d+\.\d+`))
}

func TestTutorial(t *testing.T) {
	t.Parallel()
	folder := follow(t, "../../docs/tutorial.md", regexp.MustCompile(`-?\d[\d.]*`))
	schedule, err := os.ReadFile(filepath.Join(folder, "schedule.csv"))
	if err != nil {
		t.Fatal(err)
	}
	// It pumps at the lowest price, and ends just above the limit.
	if !regexp.MustCompile(`(?s)\n3,2024-03-31 03:00,35.9,-26,-22.5,.*\n23,2024-03-31 23:00,57,[^\n]*,2060\d{4}(\.\d+)?\n$`).Match(schedule) {
		t.Errorf("the schedule is\n%s", schedule)
	}
}
