package store

import (
	"crypto/sha256"
	"encoding/hex"
	"testing"
)

// The first release stored constraints without their buffers, under the same description of a layer.
func TestNoStepOfTheFirstReleaseIsReusedEvenUnderOneVersion(t *testing.T) {
	released := sha256.Sum256([]byte(`"layer"` + build()))
	if now, err := Fingerprint("layer"); err != nil || now == hex.EncodeToString(released[:16]) {
		t.Errorf("the fingerprint is that of the first release, or failed: %v", err)
	}
}
