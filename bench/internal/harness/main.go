package harness

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

// Main runs a benchmark with a temporary folder, which is removed after Ctrl-C
// too, and exits with status 1 if it fails.
func Main(run func(ctx context.Context, folder string) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	folder, err := os.MkdirTemp("", "pareto-bench")
	if err == nil {
		err = run(ctx, folder)
		err = errors.Join(err, os.RemoveAll(folder))
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
