package formats

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"ictus/analysis/eeg"
	"ictus/formats/edf"
	"ictus/formats/internal/ades"
	"ictus/formats/internal/brainvision"
	"ictus/formats/internal/header"
	"ictus/formats/internal/micromed"
	"ictus/formats/internal/nihonkohden"
	"ictus/formats/internal/persyst"
	"ictus/formats/internal/source"
	"ictus/internal/fileio/eegformat"
)

// headBytes is how much of a file is looked at to recognize it.
const headBytes = 4096

// readers opens the formats that package eegformat describes. The first to recognize a file reads it.
var readers = []struct {
	recognize func(head []byte) bool
	open      func(path string) (eeg.Recording, error)
}{
	{micromed.Recognize, micromed.Open},
	{nihonkohden.Recognize, nihonkohden.Open},
	{header.IsEDF, edf.Open},
	{brainvision.Recognize, brainvision.Open},
	{ades.Recognize, ades.Open},
	{persyst.Recognize, persyst.Open},
}

// Open opens a recording for reading by window, with its channels identified.
// Where a recording is a set of files, any of them will do. An error names the
// file, the cause and the cure.
func Open(path string) (eeg.Recording, error) {
	recording, err := open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open %s: %w", filepath.Base(path), err)
	}
	return recording, nil
}

// open asks the headers of the same name before the file's content, since bare
// samples can begin like anything. The folder's other headers come last.
func open(path string) (eeg.Recording, error) {
	extensions := eegformat.HeadersOf(filepath.Ext(path))
	var namesakes []string
	for _, extension := range extensions {
		if found := source.Beside(path, source.Stem(path)+extension); found != "" {
			namesakes = append(namesakes, found)
		}
	}
	r, headerErr := openOwner(path, namesakes)
	if r != nil {
		return r, nil
	}
	r, err := openByContent(path)
	if err == nil {
		return r, nil
	}
	if r, _ := openOwner(path, otherHeaders(path, extensions)); r != nil {
		return r, nil
	}
	return nil, cmp.Or(headerErr, err)
}

func openByContent(path string) (eeg.Recording, error) {
	f, err := source.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	head, err := f.Bytes(0, min(headBytes, f.Size))
	if err != nil {
		return nil, err
	}
	for _, r := range readers {
		if r.recognize(head) {
			return r.open(path)
		}
	}
	return nil, unsupported(path, head)
}

// openOwner opens the first of the headers that counts path among its files.
// If none does, it returns why the first one failed, if any did.
func openOwner(path string, headers []string) (_ eeg.Recording, failure error) {
	own, err := os.Stat(path)
	if err != nil {
		return nil, nil
	}
	same := func(file string) bool {
		info, err := os.Stat(file)
		return err == nil && os.SameFile(own, info)
	}
	for _, candidate := range headers {
		r, err := openByContent(candidate)
		if err != nil {
			failure = cmp.Or(failure, fmt.Errorf("its header %s: %w", filepath.Base(candidate), err))
			continue
		}
		if slices.ContainsFunc(r.Header().Files, same) {
			return r, nil
		}
		r.Close()
	}
	return nil, failure
}

// otherHeaders lists the headers beside path that could name a file unlike themselves.
func otherHeaders(path string, extensions []string) []string {
	if extensions == nil {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Dir(path)) // a folder that cannot be listed offers none
	var headers []string
	for _, e := range entries {
		format, _ := eegformat.WithHeader(filepath.Ext(e.Name()))
		if format.NamesParts && slices.Contains(extensions, format.Header) {
			headers = append(headers, filepath.Join(filepath.Dir(path), e.Name()))
		}
	}
	return headers
}
