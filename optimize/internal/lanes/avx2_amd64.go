//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 {
		above, choose, respond, addLoads, addDamping, reprice = aboveAVX2, chooseAVX2, respondAVX2, addLoadsAVX2, addDampingAVX2, repriceAVX2
	}
}

func aboveAVX2(packs []int32, gain []Vec, prices, tonnes []float32, rate float32) (taken, margin float32)

func chooseAVX2(packs []int32, gain []Vec, prices []float32, rate float32, keptPacks []int32, keptGain []Vec) (kept int)

func respondAVX2(packs []int32, gain, bought []Vec, prices, tonnes []float32, rate, pace, shift float32) (taken, margin, marginal float32)

func addLoadsAVX2(packs []int32, bought []Vec, load []float32, shift, weight float32)

func addDampingAVX2(packs []int32, bought []Vec, damping []float32, always, perShare, ifPartial float32)

func repriceAVX2(packs []int32, prices, average, load, lastLoad, damping []float32, step, weight, leastDamping float32)
