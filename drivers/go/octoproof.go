// Compiled with the Go blocks that need it. See src/snippets/runners/compiled/.
// Its imports have names of their own, since a block may declare "os" or "debug".
package main

import (
	octoproofFmt "fmt"
	octoproofOs "os"
	octoproofDebug "runtime/debug"
	octoproofStrings "strings"
	octoproofSync "sync"
)

var (
	octoproofLock   octoproofSync.Mutex
	octoproofVisits = map[int]int{}
	octoproofSpent  = map[int]bool{}
	octoproofStatus = 0
	// A block may point os.Stderr elsewhere.
	octoproofOutput = octoproofOs.Stderr
)

func octoproofMark(sign string, id int, rest string) {
	octoproofLock.Lock()
	defer octoproofLock.Unlock()
	if !octoproofSpent[id%(1<<29)] {
		octoproofFmt.Fprintf(octoproofOutput, "\x1e\x1f%s%d%s\x1f", sign, id, rest)
	}
}

func octoproofEnter(id, limit int) {
	octoproofLock.Lock()
	octoproofVisits[id]++
	octoproofSpent[id] = octoproofVisits[id] > limit
	octoproofLock.Unlock()
	octoproofMark("<", id, "")
}

func octoproofLeave(id int) { octoproofMark(">", id, "") }

func octoproofShow(verb string, values []interface{}) string {
	shown := []string{}
	for _, value := range values {
		text, isText := value.(string)
		if isText {
			shown = append(shown, octoproofFmt.Sprintf("%q", text))
		} else if value == nil && verb != "%v" {
			shown = append(shown, "nil")
		} else {
			shown = append(shown, octoproofFmt.Sprintf(verb, value))
		}
	}
	return octoproofStrings.Join(shown, ", ")
}

// It gives a function, so that a call with several results can be its only argument.
func octoproofValue(id int) func(...interface{}) {
	return func(values ...interface{}) {
		literal := octoproofShow("%#v", values)
		forms := []string{
			octoproofShow("%v", values),
			octoproofShow("%+v", values),
			literal,
			octoproofStrings.ReplaceAll(literal, "main.", ""),
		}
		if octoproofStrings.HasSuffix(literal, "(nil)") && len(values) == 1 {
			forms = append(forms, "nil")
		}
		if len(values) > 1 {
			forms = append(forms, octoproofStrings.TrimSpace(octoproofFmt.Sprintln(values...)))
		}
		if len(values) == 2 && values[1] == nil {
			forms = append(forms, octoproofShow("%v", values[:1]), octoproofShow("%+v", values[:1]))
		}
		if problem, isError := values[0].(error); isError && len(values) == 1 {
			forms = append(forms, octoproofFmt.Sprintf("%q", problem))
		}
		var bytes octoproofStrings.Builder
		for _, form := range forms {
			bytes.WriteString(" 256")
			for _, each := range []byte(form) {
				octoproofFmt.Fprintf(&bytes, " %d", each)
			}
		}
		octoproofMark("@", id, bytes.String())
	}
}

func octoproofPass[T any](id int, value T) T {
	octoproofValue(id)(value)
	octoproofLeave(id)
	return value
}

func octoproofMust(problem error) {
	if problem != nil {
		panic(problem)
	}
}

func octoproofGuard(block func()) {
	defer func() {
		if cause := recover(); cause != nil {
			octoproofFmt.Fprintf(octoproofOutput, "panic: %v\n\n%s", cause, octoproofDebug.Stack())
			octoproofStatus = 2
		}
	}()
	block()
}

var octoproofRequests, octoproofEvents = octoproofOs.Getenv("OCTOPROOF_REQUESTS"), octoproofOs.Getenv("OCTOPROOF_EVENTS")

func octoproofWait() {
	pipe, _ := octoproofOs.Open(octoproofRequests)
	defer pipe.Close()
	if count, _ := pipe.Read(make([]byte, 1)); count == 0 {
		octoproofOs.Exit(1)
	}
}

func octoproofDone(step int) {
	pipe, _ := octoproofOs.OpenFile(octoproofEvents, octoproofOs.O_WRONLY, 0)
	defer pipe.Close()
	octoproofFmt.Fprintf(pipe, "{\"done\":true,\"step\":%d,\"status\":%d}\n", step, octoproofStatus)
	octoproofStatus = 0
}
