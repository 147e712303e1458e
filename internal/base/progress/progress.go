// Package progress is how long work tells its caller how far it has come.
package progress

// Reporter hears of a run as it goes. Its methods may be called from any goroutine.
type Reporter interface {
	// Stage starts a named stage, ending the one before.
	Stage(name string)
	// Step says that done of the stage's total steps are finished, and what comes now.
	Step(done, total int, doing string)
	// Search gives the solver's best NPV (-Inf for none) and its bound (+Inf for none).
	Search(npv, bound float64)
	// Note is a finding worth keeping on the screen.
	Note(text string)
	// Warn is something that may make the result wrong.
	Warn(text string)
}

// Silent is a Reporter that drops everything. Embed it to hear only some calls.
type Silent struct{}

// Stage implements Reporter.
func (Silent) Stage(string) {}

// Step implements Reporter.
func (Silent) Step(int, int, string) {}

// Search implements Reporter.
func (Silent) Search(float64, float64) {}

// Note implements Reporter.
func (Silent) Note(string) {}

// Warn implements Reporter.
func (Silent) Warn(string) {}
