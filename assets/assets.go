package assets

import (
	_ "embed" // for go:embed
	"fmt"
	"sync"

	"ictus/analysis/anatomy"
	"ictus/assets/internal/pack"
)

//go:embed icon.png
var icon string

// Icon returns the application's icon, a PNG of 512 x 512 pixels.
func Icon() []byte { return []byte(icon) }

//go:embed colin27.bin
var colin27 []byte

// Template returns the Colin27 brain in MNI coordinates: the cortex, hippocampus
// and amygdala of each side, the T1 image of the head at 1 mm, and the AAL atlas.
// It is decoded once and shared by all callers, who must not change it.
func Template() (*anatomy.Brain, error) { return template() }

var template = sync.OnceValues(decodeTemplate)

func decodeTemplate() (*anatomy.Brain, error) {
	brain, err := pack.Decode(colin27)
	if err != nil {
		return nil, fmt.Errorf("the built-in template brain is damaged (%w): install Ictus again", err)
	}
	identity := anatomy.Identity()
	brain.Name, brain.Template, brain.FromMNI = "Colin27 template", true, &identity
	return brain, nil
}
