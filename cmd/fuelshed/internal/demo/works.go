package demo

import (
	"math"
	"math/rand/v2"
	"slices"
)

// place is a town with its heat demand in MWh a year, or a mill with its tonnes a year.
type place struct {
	name   string
	at     point
	amount int
}

var (
	saltmouth  = point{15, 52}
	alderFord  = point{41, 44}
	pinecrest  = point{36, 62}
	highmeadow = point{63, 55}
	resinFalls = point{48, 20}
	fernHollow = point{25, 34}
	lakeside   = point{74, 30}

	// Resin Falls needs more than the largest plant makes, and less than two make: they have to share it.
	towns = []place{
		{"Saltmouth", saltmouth, 22_000}, {"Alder Ford", alderFord, 60_000}, {"Pinecrest", pinecrest, 85_000},
		{"Highmeadow", highmeadow, 40_000}, {"Resin Falls", resinFalls, 110_000}, {"Fern Hollow", fernHollow, 18_000},
		{"Lakeside", lakeside, 15_000},
	}
	mills = []place{{"North sawmill", point{50, 66}, 18_000}, {"South panel mill", point{36, 16}, 15_000}}
)

// bridgeAt gives the two ends of a bridge.
func bridgeAt(x float64) (north, south point) {
	return point{x, riverY(x) + 1.5}, point{x, riverY(x) - 1.5}
}

func roadFeatures() []feature {
	var roads []feature
	add := func(surface string, waypoints ...point) {
		roads = append(roads, line(winding(1.5, waypoints...), properties{Surface: surface}))
	}
	westNorth, westSouth := bridgeAt(41)
	eastNorth, eastSouth := bridgeAt(71)
	add("paved", point{33, 71}, pinecrest, point{40, 53}, alderFord, westNorth, westSouth, point{44, 28}, resinFalls, point{52, 9})
	add("paved", saltmouth, point{27, 52}, alderFord, point{52, 48}, highmeadow)
	add("paved", highmeadow, point{68, 48}, eastNorth, eastSouth, lakeside)
	add("paved", point{12, 35}, fernHollow, point{34, 29}, point{44, 28})
	add("gravel", saltmouth, point{23, 61}, pinecrest, mills[0].at, point{60, 64}, highmeadow)
	add("gravel", resinFalls, point{57, 28}, point{66, 30}, lakeside, point{86, 31})
	add("gravel", point{34, 29}, point{33, 22}, mills[1].at, resinFalls)
	// As in real road files, this one stops 60 m short of the junction where it belongs.
	add("gravel", point{lakeside.x, lakeside.y - 0.06}, point{73, 21}, point{66, 16}, point{57, 15}, resinFalls)

	// And this one is an island, which no truck can leave.
	island := line(winding(1, point{79, 55}, point{83, 51}), properties{Surface: "track"})
	return append(withForestTracks(roads), island)
}

// withForestTracks grows a track from the nearest road to each wood that has none close by.
func withForestTracks(roads []feature) []feature {
	const farFromRoadKM, longestTrackKM = 4.2, 9
	random := rand.New(rand.NewPCG(4, 4))
	for range 1500 {
		wood := point{random.Float64() * widthKM, random.Float64() * heightKM}
		start := nearestVertex(roads, wood)
		if km := start.to(wood); km < farFromRoadKM || km > longestTrackKM || forestCover(wood) < 0.1 {
			continue
		}
		track := winding(1.2, start, wood)
		blocked := func(p point) bool {
			return isNorthOfRiver(p) != isNorthOfRiver(wood) || kmFromRiver(p) < 1.5 || region.depth(p) < 0.03 ||
				max(lake.depth(p), highPark.depth(p), coastPark.depth(p)) > -0.15
		}
		if !slices.ContainsFunc(track, blocked) {
			roads = append(roads, line(track, properties{Surface: "track"}))
		}
	}
	return roads
}

func nearestVertex(roads []feature, to point) (nearest point) {
	least := math.Inf(1)
	for _, road := range roads {
		for _, p := range road.points {
			if dx, dy := p.x-to.x, p.y-to.y; dx*dx+dy*dy < least {
				nearest, least = p, dx*dx+dy*dy
			}
		}
	}
	return nearest
}

func powerLines() []feature {
	hub := point{44, 46}
	return []feature{
		line([]point{{37, 72}, {39, 60}, hub, {47, 31}, {46, 22}, {48, 8}}, properties{Name: "North-south line"}),
		line([]point{{16, 50}, {29, 49}, hub, {61, 53}}, properties{Name: "Valley line"}),
		line([]point{{24, 32}, {36, 33}, {47, 31}, {62, 33}, {73, 32}}, properties{Name: "Lake line"}),
	}
}
