package phase

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTransitions(t *testing.T) {
	failure := errors.New("failure")
	var (
		isManual    = Phase{}
		isIdle      = Phase{state: idle}
		isPending   = Phase{state: pending, task: PrevPage}
		isCancelled = Phase{state: stopped, task: PrevPage}
		isFailed    = Phase{state: stopped, task: PrevPage, err: failure}
	)
	begin := func(p *Phase) { p.Begin(PrevPage) }
	fail := func(p *Phase) { p.Fail(failure) }

	for name, c := range map[string]struct {
		from Phase
		call func(*Phase)
		want Phase
	}{
		"begin":                 {isManual, begin, isPending},
		"begin after a failure": {isFailed, begin, isPending},
		"finish":                {isPending, (*Phase).Finish, isIdle},
		"fail":                  {isPending, fail, isFailed},
		"cancel":                {isPending, (*Phase).Cancel, isCancelled},
		"cancel while manual":   {isManual, (*Phase).Cancel, isManual},
		"cancel while idle":     {isIdle, (*Phase).Cancel, Phase{state: stopped}},
		"cancel after failure":  {isFailed, (*Phase).Cancel, isFailed},
		"dismiss":               {isFailed, (*Phase).Dismiss, isIdle},
		"dismiss while manual":  {isManual, (*Phase).Dismiss, isManual},
		"dismiss while pending": {isPending, (*Phase).Dismiss, isPending},
	} {
		got := c.from
		c.call(&got)
		assert.Equal(t, c.want, got, name)
	}
}
