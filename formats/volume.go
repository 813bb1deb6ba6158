package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"ictus/analysis/anatomy"
	"ictus/formats/freesurfer"
	"ictus/formats/internal/source"
	"ictus/formats/internal/spatial"
	"ictus/formats/nifti"
)

// kind is what a file of anatomy holds.
type kind int

const (
	unknownKind kind = iota
	niftiKind
	mghKind
	dicomKind
	surfaceKind
	giftiKind
	talairachKind
)

var errDICOM = errors.New("this is DICOM, which Ictus does not read: convert the series to NIfTI, for example with dcm2niix")

// recognize judges a file by its first bytes.
func recognize(path string) (kind, error) {
	f, err := source.Open(path)
	if err != nil {
		return unknownKind, err
	}
	defer f.Close()
	r, err := spatial.Unzipped(bufio.NewReader(f))
	if err != nil {
		return unknownKind, err
	}
	head := make([]byte, headBytes)
	_, _ = io.ReadFull(r, head) // the format's reader reports a short file
	switch {
	case string(head[128:132]) == "DICM":
		return dicomKind, nil
	case slices.ContainsFunc([]uint32{binary.LittleEndian.Uint32(head), binary.BigEndian.Uint32(head)}, func(n uint32) bool { return n == 348 || n == 540 }):
		return niftiKind, nil
	case head[0] == 0 && head[1] == 0 && head[3] == 1:
		return mghKind, nil
	case bytes.HasPrefix(head, []byte("\xff\xff\xfe")):
		return surfaceKind, nil
	case bytes.Contains(head, []byte("GIFTI")):
		return giftiKind, nil
	case bytes.Contains(head, []byte("MNI Transform File")):
		return talairachKind, nil
	}
	return unknownKind, nil
}

// Orientations says which form to follow in NIfTI images whose sform and qform disagree
// on left and right, by each image's path. The empty path stands for every other image.
type Orientations map[string]nifti.Form

// OpenVolume reads a NIfTI or MGH image, which it recognizes by content.
func OpenVolume(path string) (*anatomy.Volume, error) { return Orientations{}.OpenVolume(path) }

// OpenVolume is like the function, with the answers to a *nifti.ConflictError.
func (o Orientations) OpenVolume(path string) (*anatomy.Volume, error) {
	k, err := recognize(path)
	switch {
	case k == niftiKind:
		return nifti.ReadBy(path, cmp.Or(o[path], o[""]))
	case k == mghKind:
		return freesurfer.ReadVolume(path)
	case k == dicomKind, holdsDICOM(path):
		err = errDICOM
	case err == nil:
		err = errors.New("this is not a NIfTI or MGZ image: convert it to .nii or .nii.gz, for example with dcm2niix")
	}
	return nil, fmt.Errorf("cannot open %s: %w", filepath.Base(path), err)
}

// holdsDICOM reports whether path is a folder with DICOM among its first files.
func holdsDICOM(path string) bool {
	if !source.IsFolder(path) {
		return false
	}
	entries, _ := os.ReadDir(path) // an unreadable folder holds nothing
	return slices.ContainsFunc(entries[:min(20, len(entries))], func(e os.DirEntry) bool {
		k, _ := recognize(filepath.Join(path, e.Name()))
		return k == dicomKind
	})
}
