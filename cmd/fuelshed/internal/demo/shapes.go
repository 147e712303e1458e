package demo

import (
	"math"
	"math/rand/v2"
)

// point is in kilometres from the south-west corner of the frame.
type point struct {
	x, y float64
}

func (p point) to(q point) float64 { return math.Hypot(q.x-p.x, q.y-p.y) }

func (p point) towards(q point, share float64) point {
	return point{mix(p.x, q.x, share), mix(p.y, q.y, share)}
}

func mix(a, b, share float64) float64 { return a + share*(b-a) }

// ramp rises smoothly from 0 at low to 1 at high.
func ramp(low, high, value float64) float64 {
	t := min(max((value-low)/(high-low), 0), 1)
	return t * t * (3 - 2*t)
}

// hill is 1 at the centre and fades over about radiusKM.
func hill(p, centre point, radiusKM float64) float64 {
	d := p.to(centre) / radiusKM
	return math.Exp(-d * d)
}

// noise is a smooth random field, mostly within -1 to 1, whose largest features are sizeKM across.
func noise(seed uint64, p point, sizeKM float64) float64 {
	sum, weight := 0.0, 1.0
	for octave := range uint64(3) {
		x, y := p.x/sizeKM, p.y/sizeKM
		west, south := math.Floor(x), math.Floor(y)
		corner := func(east, north float64) float64 {
			source := rand.NewPCG(seed<<8|octave, uint64(int64(west+east)*0x9e3779b1+int64(south+north)*0x85ebca77c2b2))
			return float64(source.Uint64()>>11)/(1<<52) - 1
		}
		across, up := ramp(0, 1, x-west), ramp(0, 1, y-south)
		sum += weight * mix(mix(corner(0, 0), corner(1, 0), across), mix(corner(0, 1), corner(1, 1), across), up)
		// Turning each octave hides the lattice.
		p, sizeKM, weight = point{0.8*p.x - 0.6*p.y, 0.6*p.x + 0.8*p.y}, sizeKM/2.1, weight*0.45
	}
	return sum
}

// blob is an ellipse with a ragged edge. Every ray from its centre leaves it once.
type blob struct {
	centre                    point
	halfWidthKM, halfHeightKM float64
	roughness                 float64
	seed                      uint64
}

const blobVertices = 400

func (b blob) reach(angle float64) float64 {
	onCircle := point{10 + math.Cos(angle), 10 + math.Sin(angle)}
	// Bays are a share of the whole, but coves are a few kilometres across on any blob.
	return 1 + b.roughness*(noise(b.seed, onCircle, 0.75)+0.22*noise(b.seed+100, onCircle, 5/b.halfWidthKM))
}

func (b blob) ring() []point {
	ring := make([]point, blobVertices)
	for i := range ring {
		angle := 2 * math.Pi * float64(i) / blobVertices
		reach := b.reach(angle)
		ring[i] = point{b.centre.x + reach*b.halfWidthKM*math.Cos(angle), b.centre.y + reach*b.halfHeightKM*math.Sin(angle)}
	}
	return ring
}

// depth is 1 at the centre, 0 on the edge and negative outside.
func (b blob) depth(p point) float64 {
	x, y := (p.x-b.centre.x)/b.halfWidthKM, (p.y-b.centre.y)/b.halfHeightKM
	return 1 - math.Hypot(x, y)/b.reach(math.Atan2(y, x))
}

// winding passes through every waypoint, and sways by about swayKM between them.
func winding(swayKM float64, waypoints ...point) []point {
	const stepKM = 0.5
	path := []point{waypoints[0]}
	for i, to := range waypoints[1:] {
		from := waypoints[i]
		lengthKM := from.to(to)
		steps := math.Ceil(lengthKM / stepKM)
		for step := 1.0; step < steps; step++ {
			p := from.towards(to, step/steps)
			aside := min(swayKM, lengthKM/7) * math.Sin(math.Pi*step/steps) * noise(11, p, 5) / lengthKM
			path = append(path, point{p.x - aside*(to.y-from.y), p.y + aside*(to.x-from.x)})
		}
		path = append(path, to)
	}
	return path
}
