package harness

import (
	"context"
	"fmt"
	"time"
)

// Time runs a command of pareto that must succeed, and returns the processor time that it took.
func (p Pareto) Time(ctx context.Context, args ...string) (time.Duration, error) {
	command := Command(ctx, "", p.binary, args...)
	if said, err := command.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("pareto %s: %w: %s", args[0], err, Process{Output: string(said)}.LastLine())
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}
