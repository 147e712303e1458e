package main

import (
	"testing"

	"github.com/fuelshed/fuelshed/internal/dev/testdb"
	"github.com/fuelshed/fuelshed/internal/dev/testplace"
)

func TestTheOutcomeSaysWhichMoneyAndWhatIsMissing(t *testing.T) {
	testdb.SkipIfShort(t)
	v := testplace.NewValley(t)
	v.Edit("[finance]", "[finance]\ninflation = 0.02\nsalvage = -0.3\ndebt = { share = 0.5, rate = 0.05, years = 8 }")
	onValley(v, exitDone, "run").results("Each IRR includes inflation", "no unique equity IRR")
	onValley(v, exitDone, "run", "--set", "optimize.budget=1000").results("no plant was found within the budget")
}
