package work

import (
	"fmt"
	"runtime"
	"strings"
)

// PanicError is a panic that Protect has ended.
type PanicError struct {
	Value string
	Site  string // the function and line that raised it
}

func (e *PanicError) Error() string {
	return fmt.Sprintf("internal error, please report it: %s (in %s)", e.Value, e.Site)
}

// Protect runs task and returns its error, the error that it aborted with, or a [PanicError].
func Protect(task func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &PanicError{fmt.Sprint(r), panicSite()}
		}
	}()
	defer Catch(&err)
	return task()
}

// panicSite names the function that raised the panic being recovered, past any that raised it again.
func panicSite() (site string) {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for panicking, more := false, true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		if frame.Function == "runtime.gopanic" {
			panicking = true
		} else if panicking && !strings.HasPrefix(frame.Function, "runtime.") {
			site, panicking = fmt.Sprintf("%s:%d", frame.Function[strings.LastIndex(frame.Function, "/")+1:], frame.Line), false
		}
	}
	return site
}
