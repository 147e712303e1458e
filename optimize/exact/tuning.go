package exact

// The search's tuning constants. BenchmarkSolve shows their effect.
// Another value changes the time that a proof takes, and never whether it holds.

// When a node's relaxation stops, and the node branches. The "open gap" is what its bound must
// still fall by to close it. The root gets more rounds, because every node starts from its prices.
const (
	stepsPerRound = 16 // primal-dual steps between two bounds; a bound is expensive, as it values every option
	// assumedGap stands in for the open gap, as a share of the bound, until there is a plan.
	assumedGap = 0.05

	rootMinRounds, rootMaxRounds = 6, 100
	// The root has stalled once rootWindow rounds close less than rootStall of the open gap.
	rootWindow, rootStall = 4, 0.1
	// A poor plan must not end it early, so the open gap counts as at most rootGap of the bound.
	rootGap = 0.01
	// It then stops if the relaxation's estimate is within rootAgreement of the open gap
	// from the bound, which says that little is left to gain, or else after rootPatience rounds.
	rootAgreement, rootPatience = 0.3, 30

	// The same for other nodes, with a window of one round.
	nodeMinRounds, nodeMaxRounds = 2, 12
	nodeStall, nodeAgreement     = 0.25, 0.7
)

// A network's prices are sought by at most heatBisections, until two of its cuts agree to heatTolerance of its demand.
const heatBisections, heatTolerance = 24, 1e-4

// When and how hard plans are sought.
const (
	// The root rounds its shares in each of its first rounds, so that a short time limit still gives a plan.
	earlyRoundings = 12
	// Local search pays once the bound is within searchAgreement of the gap from the relaxation's
	// estimate: the plan, more than the bound, is then what keeps the gap open.
	searchAgreement = 0.5
	// Below the root, local search runs at one node in searchEvery. It ends when searchPatience moves in a row fail.
	searchEvery, searchPatience = 16, 6
	// It draws new plants from the options of least loss: poolBase, and poolPerPlant more for each plant.
	poolBase, poolPerPlant = 40, 6
	// It keeps the best movesPerOption ways to bring in each, and movesBase + movesPerPlant for each plant in all.
	movesPerOption, movesBase, movesPerPlant = 3, 40, 2
	// A move must gain leastGain of the asked gap.
	leastGain = 0.01
	// Rounding builds an option if leastFreeFuel of its fuel is still free, and its discounted share is leastScore.
	leastFreeFuel, leastScore = 0.6, 0.1
)

// The binary model's whole cells. "Waste" is what they cost a plan, against shared cells.
const (
	// The bound counts waste once it is wasteOfGap of the asked gap, and the open gap is under wasteReach times it.
	wasteOfGap, wasteReach = 0.3, 20
	// A knapsack may take so many steps: for a bound on waste, for a plan, and for a plan at a gap under tightGap.
	wasteEffort, planEffort, tightEffort = 2000, 20_000, 1_000_000
	tightGap                             = 1e-5
	// The plants' knapsacks together may miss their best by knapsackSlack of the asked gap.
	knapsackSlack = 0.02

	// Subgradient steps at the first node of a set of plants, and at the later ones, which start from its prices.
	firstSubgradientSteps, laterSubgradientSteps = 32, 8
	// The step size shrinks by stepDecay after a step that does not lower the bound.
	stepDecay = 0.8
	// A step aims no further below the bound than this share of it; with no plan, or a poor one, it would be too long.
	furthestAim = 0.01
	// A plan is made from the knapsacks once in so many steps.
	stepsPerPlan = 4
)

// When the tree stalls.
const (
	// The first epoch has firstEpoch nodes.
	firstEpoch = 12
	// It is skipped, as is local search at the root, if the relaxation builds crowdedParts plants in part, and more than it builds in all.
	crowdedParts = 30
	// At a stall the root is priced again, until its estimate is within repricedAgreement of the open gap from its bound.
	repricedAgreement = 0.03
	// While the regions' bound is the lower, the tree gets one part in laggardShare of its nodes.
	laggardShare = 8
	// The first regions have about regionPlants or fewer. They explore regionNodes at a time, to regionGap of the asked gap.
	regionPlants, regionNodes, regionGap = 28, 16, 0.1
	// Beside a tree on blocks they are sketchedRegions times as large, as it does better than smaller ones would.
	sketchedRegions = 2.5
	// Larger regions replace them once they could close no more than spentShare of the open gap.
	spentShare = 0.1
	// A border starts straight, in one of borderDirections, and leaves leastHalf of the plants on each side.
	borderDirections, leastHalf = 12, 0.42
)

// The tree on blocks. A "margin" is how much more a plant's tonnes gain than its last one, and steps are shares of that on a tonne.
const (
	blocksPerPlant = 60
	// The survey's gain is gainOfMargin of a plant's margin, and options are valued to hasteOfMargin of it.
	gainOfMargin, hasteOfMargin = 0.05, 1e-4
	// A round on blocks has sketchSteps, which start at sketchStep and shrink by sketchDecay. Most skip the options that lose staleGains.
	sketchSteps, sketchStep, sketchDecay, staleGains = 20, 0.4, 0.65, 2
	// The root gets surveyRounds to begin with, a branch on trial trialRounds, and a node that is explored nodeRounds more.
	surveyRounds, trialRounds, nodeRounds = 8, 1, 2

	// A node makes trialsPerGain for each typical gain in its open gap, from leastTrials to mostTrials.
	// It stops at a branch whose expected merit, times optimism, is below the best so far.
	trialsPerGain, leastTrials, mostTrials, optimism = 2, 5, 25, 1.2
	// The first learningLevels make learningTrials, until half as many branches are known.
	learningLevels, learningTrials = 8, 100
	// An unknown branch is expected to cost unknownCost times the typical. A gain counts up to usefulGain times the open gap.
	unknownCost, usefulGain = 1.3, 1.3

	// The cells confirm a node that is confirmMargin of a gain below the cutoff, or that has gone unprovedLevels without them.
	confirmMargin, unprovedLevels = 0.3, 3
	// Their steps start at confirmStep, and shrink by confirmDecay to leastConfirmStep. The first round's bound is about firstExcess gains too high.
	confirmStep, confirmDecay, leastConfirmStep, firstExcess = 0.33, 0.5, 0.06, 3
	// They give up after confirmRounds, or once the estimate is within confirmAgreement of the open gap from the bound.
	confirmRounds, confirmAgreement = 7, 0.9
)

// The breeding of plans on blocks. Money is in the survey's gains.
const (
	// Two members are alike if they have likeShare of their plants in common. The pool has poolBase options, and breedingPool for each plant.
	populationSize, likeShare, breedingPool = 12, 0.88, 10
	// A brood takes as long as nodesPerBrood, and up to fedPerBrood of its children are fed from the cells.
	nodesPerBrood, fedPerBrood = 12, 4
	// The first parent is the best member in bestParentShare of the births. A guide is the best of guideDraws, allowing levelGains for each level.
	bestParentShare, guideDraws, levelGains = 0.4, 3, 0.5
	// Windows hold about so many plants. The logarithm of that varies by windowSpread.
	narrowWindow, wideWindow, windowSpread = 14, 18, 0.3

	// A dive keeps diveWidth nodes that are less than diveSlack below its floor, until no share is further than wholeFraction from whole.
	diveWidth, diveSlack, wholeFraction = 3, 0.5, 0.2
	// It starts with birthRounds of long steps and as many of short ones, and settles the mix first in countsFirstShare of the births.
	birthRounds, countsFirstShare = 2, 0.7

	// Settling takes settlingRounds at settlingStep, in which the pull grows to lastPull by the power pullGrowth. Its estimate may be settlingError too low.
	settlingRounds, settlingStep, lastPull, pullGrowth, settlingError = 12, 0.9, 100, 4, 4
	// A parent's plants earn about likingGains, whose logarithm varies by likingSpread. Random rewards span noiseGains.
	likingGains, likingSpread, noiseGains = 2.5, 0.6, 1.2
)

// Simulated annealing of the plants that buy whole cells.
const (
	// It works on about sitesPerPlant sites for each plant, and poolBase sites more.
	sitesPerPlant = 3
	// It cools from firstTemperature times the root's gap for each plant, or from that of widestGap if the gap is wider.
	firstTemperature, widestGap = 3, 0.004
	// A refused change is valued down to farLoss temperatures. Its loss fades by lossFading each time that it comes up again.
	farLoss, lossFading = 3, 0.9

	// A move removes up to mostRemoved plants, and spares sparedShare of those in its way. Its hole has at least leastHole sites.
	mostRemoved, sparedShare, leastHole = 4, 0.2, 6
	// It keeps their types in sameKindsShare of the moves. Otherwise it makes kindDraws lists, up to mostCountChange longer or shorter.
	sameKindsShare, kindDraws, mostCountChange = 0.3, 32, 2
	// Its first plant overlooks overlookedShare of the sites.
	overlookedShare = 0.6
)

// A stalled search in which a plant buys fewer than coarseCells whole cells, and waste keeps the gap open.
const (
	coarseCells = 100
	// The relaxation's steps aim at wholeAim of the gap, and at half of that after wholeRounds.
	wholeAim, wholeRounds = 0.5, 4
	// A knapsack may take wholeEffort steps, and all together may miss their best by wholeSlack of that aim.
	wholeEffort, wholeSlack = 5000, 0.2
	// Knapsacks are noisy, so shares move at wholeMobility of their usual speed, and prices look wholeLookAhead steps ahead.
	wholeMobility, wholeLookAhead = 0.2, 3
	// Steps treat a cell as larger by smallCell of the mean.
	smallCell = 0.1
	// A node then takes as long as wholeNodeCost others, or windowsPerPlant moves of annealing for each plant.
	wholeNodeCost, windowsPerPlant = 6, 3

	// Money in a negotiation is in units of one plant's waste. The penalty starts at firstPenalty, grows
	// penaltyGrowth times in the planned sweeps, and stops growing at lastStage times as many.
	firstPenalty, penaltyGrowth, lastStage = 0.05, 30, 1.3
	// Prices move by firstPriceStep, which decays at priceStepDecay, and by penaltyStep of the penalty.
	firstPriceStep, priceStepDecay, penaltyStep = 0.2, 4, 0.2
	// A knapsack may miss its best by negotiationSlack.
	negotiationSlack = 0.03
	// All plants negotiate in firstSweeps. Later, windowPlants or up to twice as many do in windowSweeps.
	firstSweeps, windowPlants, windowSweeps = 1000, 4, 40
	// Of the moves, rebuiltShare rebuild plants, if that loses about sharedLoss or less with shared cells.
	rebuiltShare, sharedLoss = 0.8, 3
	// The first temperature is wholeTemperature. Plants chosen with shared cells leave up to mostSpare of a cell each for waste.
	wholeTemperature, mostSpare = 0.6, 0.1
)
