// Package phase is the state machine of loading: whether a request is pending, what
// it is for, and why the last one failed.
//
// A phase is in one of four states. This is the state that each call leads to, where
// "." means that nothing changes:
//
//	         Begin    Finish  Fail     Cancel   Dismiss
//	manual   pending                   .        .
//	idle     pending                   stopped  .
//	pending  pending  idle    stopped  stopped  .
//	stopped  pending                   .        idle
//
// Begin sets the task. A stopped phase still has it, so that it can be tried again.
// Fail sets the error. Begin, Finish and Dismiss clear what they do not set.
package phase

// A Task is what a request is for.
type Task uint8

// The tasks.
const (
	NoTask Task = iota
	FirstPage
	NextPage
	PrevPage
	Refresh
)

type state uint8

const (
	manual  state = iota // no request has been made yet
	idle                 // the last task is done
	pending              // a request is waiting for its answer
	stopped              // by a failure or Cancel; nothing loads by itself
)

// A Phase is where loading stands. The zero value is manual.
type Phase struct {
	state state
	task  Task
	err   error
}

// Manual reports whether no request has been made yet.
func (p Phase) Manual() bool { return p.state == manual }

// Idle reports whether the last task is done or dismissed.
func (p Phase) Idle() bool { return p.state == idle }

// Pending reports whether a request is waiting for its answer.
func (p Phase) Pending() bool { return p.state == pending }

// Stopped reports whether loading has failed or was cancelled.
func (p Phase) Stopped() bool { return p.state == stopped }

// Task returns the task that is pending, or that was stopped.
func (p Phase) Task() Task { return p.task }

// Err returns why the last request failed, or nil.
func (p Phase) Err() error { return p.err }

// Begin starts a task, in place of any other.
func (p *Phase) Begin(task Task) { *p = Phase{state: pending, task: task} }

// Finish ends the pending task.
func (p *Phase) Finish() { *p = Phase{state: idle} }

// Fail stops the pending task with an error.
func (p *Phase) Fail(err error) {
	p.state = stopped
	p.err = err
}

// Cancel stops the pending task, if any, and any loading that would follow.
func (p *Phase) Cancel() {
	if p.state != manual {
		p.state = stopped
	}
}

// Dismiss forgets a task that was stopped.
func (p *Phase) Dismiss() {
	if p.state == stopped {
		*p = Phase{state: idle}
	}
}
