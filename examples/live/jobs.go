package main

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/listkit/listkit"
)

type job struct {
	ID       int    `json:"id"`
	Name     string `json:"name"`
	Worker   string `json:"worker"`
	Progress int    `json:"progress"` // in percent
}

func jobID(j job) int        { return j.ID }
func jobName(j job) string   { return j.Name }
func jobWorker(j job) string { return j.Worker }
func jobProgress(j job) int  { return j.Progress }

type table = listkit.View[job]

var (
	listOptions = listkit.ListOptions[job]{Key: listkit.IntKey(jobID)}
	viewOptions = listkit.ViewOptions[job]{
		Searcher: listkit.SearchWords(jobName, jobWorker),
		Columns: listkit.Columns[job]{
			"id":       listkit.By(jobID),
			"name":     listkit.By(jobName),
			"worker":   listkit.By(jobWorker),
			"progress": listkit.By(jobProgress),
		},
	}
	queryOptions = listkit.QueryOptions{
		Columns:         []string{"id", "name", "worker", "progress"},
		DefaultSort:     []listkit.Sort{{Column: "progress", Desc: true}},
		DefaultPageSize: 10,
		MaxPageSize:     100,
	}
)

// newStore returns the store of the view that every stream starts from.
func newStore(jobs []job) *listkit.Store[table] {
	view := listkit.NewView(listkit.NewList(jobs, listOptions), viewOptions)
	return listkit.NewStore(view.SortBy(queryOptions.DefaultSort...))
}

// poll keeps the store equal to what fetch returns, until ctx ends.
func poll(ctx context.Context, store *listkit.Store[table], fetch func() []job, interval time.Duration) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		jobs := fetch()
		store.Update(func(v table) table {
			return v.WithList(v.List().Sync(jobs, nil))
		})
	}
}

// A queue stands in for a real source of jobs, such as a database or a cluster's API.
type queue struct {
	jobs   []job
	lastID int
}

func newQueue(size int) *queue {
	q := &queue{}
	for range size {
		// Most jobs have barely started, so the top of the table has room to move.
		q.start(rand.N(1 + rand.N(100)))
	}
	return q
}

func (q *queue) start(progress int) {
	q.lastID++
	q.jobs = append(q.jobs, job{
		ID:       q.lastID,
		Name:     oneOf("Build", "Test", "Deploy", "Back up", "Index") + " " + oneOf("billing", "catalog", "checkout", "mail", "reports"),
		Worker:   oneOf("dublin", "lagos", "lima", "oslo", "seoul"),
		Progress: progress,
	})
}

// fetch advances a few jobs, replaces those that finish, and returns them all. They are
// always in order of ID, since Sync is fastest when the source keeps a steady order.
func (q *queue) fetch() []job {
	for range 5 {
		i := rand.N(len(q.jobs))
		q.jobs[i].Progress += 1 + rand.N(40)
		if q.jobs[i].Progress >= 100 {
			q.jobs = slices.Delete(q.jobs, i, i+1)
			q.start(0)
		}
	}
	return slices.Clone(q.jobs)
}

func oneOf(words ...string) string { return words[rand.N(len(words))] }
