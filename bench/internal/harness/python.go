package harness

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
)

// FindPython returns the first Python on PATH that runs the code without an
// error, and the last line that it prints. The path is empty if there is none.
// Packages that need different Pythons can thus live in different environments.
func FindPython(ctx context.Context, code string) (path, printed string) {
	for _, folder := range filepath.SplitList(os.Getenv("PATH")) {
		for _, name := range []string{"python3", "python"} {
			path, err := exec.LookPath(filepath.Join(folder, name))
			if err != nil || !filepath.IsAbs(path) {
				continue
			}
			if process, err := Execute(ctx, "", path, "-c", code); err == nil {
				return path, process.LastLine()
			}
			break
		}
	}
	return "", ""
}
