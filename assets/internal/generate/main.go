// Generate makes the template brain, the table of scalp positions and the icon.
// It runs in the assets folder and reads the files of Debian's mricron-data.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"ictus/analysis/anatomy"
	"ictus/assets/internal/pack"
	"ictus/formats/nifti"
	"ictus/internal/tissue/segment"
)

func main() {
	from := flag.String("from", "/usr/share/mricron/templates", "`folder` of MRIcron's templates")
	only := flag.String("only", "", "make only the `file` of this name")
	flag.Parse()
	for _, output := range []struct {
		path string
		make func(from string) ([]byte, error)
	}{
		{"icon.png", func(string) ([]byte, error) { return icon() }},
		{"../analysis/anatomy/scalp_table.go", scalpTable},
		{"colin27.bin", template},
	} {
		if *only != "" && *only != filepath.Base(output.path) {
			continue
		}
		data, err := output.make(*from)
		if err == nil {
			err = os.WriteFile(output.path, data, 0o644)
		}
		if err != nil {
			log.Fatalf("%s: %v", output.path, err)
		}
	}
}

func readImage(from, name string) (*anatomy.Volume, error) {
	v, err := nifti.Read(filepath.Join(from, name+".nii.gz"))
	if err != nil {
		return nil, fmt.Errorf("%w (is mricron-data installed?)", err)
	}
	return v, nil
}

func template(from string) ([]byte, error) {
	head, err := readImage(from, "ch2")
	if err != nil {
		return nil, err
	}
	fine, err := readImage(from, "ch2better")
	if err != nil {
		return nil, err
	}
	atlas, err := readAtlas(from)
	if err != nil {
		return nil, err
	}
	surfaces := append(cortices(fine, atlas), segment.DeepStructures(atlas)...)
	return pack.Encode(&anatomy.Brain{MRI: head, Atlas: atlas, Surfaces: surfaces})
}
