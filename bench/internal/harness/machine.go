package harness

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
)

// Machine describes the hardware and the toolchain. Only Linux names its processor.
func Machine() string {
	processor := "an unnamed processor"
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if name := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); name != nil {
			processor = string(name[1])
		}
	}
	return fmt.Sprintf("%s, %d cores, %s/%s, %s", processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}
