package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"ictus/cmd/ictus-batch/internal/cli"
	"ictus/internal/fixture"
	"ictus/internal/fixture/headtest"
)

var keep = flag.String("keep", "", "record the commands, flags and columns of this ictus-batch as the release's")

// batch runs a command line of some build of ictus-batch, and returns its exit code.
type batch func(args []string, stdout, stderr io.Writer) int

// underTest is the program that -keep names, or else this build.
func underTest(t *testing.T) batch {
	if *keep == "" {
		return func(args []string, stdout, stderr io.Writer) int { return cli.Run(t.Context(), args, stdout, stderr) }
	}
	return func(args []string, stdout, stderr io.Writer) int {
		cmd := exec.CommandContext(t.Context(), *keep, args...)
		cmd.Stdout, cmd.Stderr = stdout, stderr
		err := cmd.Run()
		if cmd.ProcessState == nil {
			t.Fatal(err)
		}
		return cmd.ProcessState.ExitCode()
	}
}

// output returns what a command line prints, and fails the test unless it succeeds.
func (run batch) output(t *testing.T, line string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := run(strings.Fields(line), &stdout, &stderr); code != 0 {
		t.Errorf("%s: exit %d: %s", line, code, &stderr)
	}
	return stdout.String()
}

// listing has, under each heading, names such as a command's flags or a table's columns.
type listing map[string][]string

func releaseFile(name string) string {
	return filepath.Join(fixture.Root(), "testdata", "release", name)
}

// readListing reads a file of TSV in which each line starts with its heading.
func readListing(t *testing.T, name string) listing {
	kept := listing{}
	for line := range strings.Lines(string(fixture.Contents(t, releaseFile(name)))) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		kept[cells[0]] = cells[1:]
	}
	return kept
}

func (l listing) write(t *testing.T, name string) {
	var text strings.Builder
	for _, heading := range slices.Sorted(maps.Keys(l)) {
		fmt.Fprintf(&text, "%s\t%s\n", heading, strings.Join(l[heading], "\t"))
	}
	fixture.Put(t, releaseFile(name), []byte(text.String()))
}

// lacks says which of the kept names are gone. Names may be added anywhere.
func (l listing) lacks(kept listing) []string {
	var gone []string
	for _, heading := range slices.Sorted(maps.Keys(kept)) {
		for _, name := range kept[heading] {
			if !slices.Contains(l[heading], name) {
				gone = append(gone, heading+": "+name)
			}
		}
	}
	return gone
}

// compare holds a listing to the kept one, or with -keep replaces the kept one.
func (l listing) compare(t *testing.T, name string) {
	if *keep != "" && !t.Failed() {
		l.write(t, name)
	}
	kept := readListing(t, name)
	if len(kept) == 0 {
		t.Fatalf("%s is empty", name)
	}
	for _, gone := range l.lacks(kept) {
		t.Errorf("the release had this, and it is gone: %s", gone)
	}
}

var (
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z][a-z0-9-]*)  +[A-Z]`)
	// The second group is the name of the flag's value, where it takes one.
	flagInHelp     = regexp.MustCompile(`(?m)^  (?:-\w,|   ) (--[\w-]+)( \S)?`)
	choicesInError = regexp.MustCompile(`choose (?:one of )?((?:[\w-]+(?:, | or ))+[\w-]+)`)
	choiceDivider  = regexp.MustCompile(`, | or `)
)

// flags lists a command's flags, in which "=" marks those that take a value, and the words
// of each flag that offers a choice.
func (run batch) flags(t *testing.T, command string, into listing) {
	heading := strings.TrimSpace("ictus-batch " + command)
	for _, found := range flagInHelp.FindAllStringSubmatch(run.output(t, command+" --help"), -1) {
		name := found[1]
		if found[2] == "" {
			into[heading] = append(into[heading], name)
			continue
		}
		into[heading] = append(into[heading], name+"=")
		var refusal strings.Builder
		run([]string{command, name + "=?", "--help"}, io.Discard, &refusal)
		if choices := choicesInError.FindStringSubmatch(refusal.String()); choices != nil {
			into[heading+" "+name] = choiceDivider.Split(choices[1], -1)
		}
	}
}

func TestTheReleasesCommandsAndFlagsRemain(t *testing.T) {
	run, found := underTest(t), listing{}
	run.flags(t, "", found)
	for _, command := range commandInHelp.FindAllStringSubmatch(run.output(t, "--help"), -1) {
		found["commands"] = append(found["commands"], command[1])
		run.flags(t, command[1], found)
	}
	found.compare(t, "flags.tsv")
}

// tableCommands print or write every table of the release, but for those of the command table.
// A later one may read what an earlier one wrote into the folder out.
var tableCommands = []string{
	"info patient.edf",
	"samples patient.edf --to 1",
	"timefreq patient.edf --to 4 --freqs 10:40:2 --out power.npy",
	"map patient.edf --onset 30 --baseline 2:22",
	"map patient.edf --onset 30 --baseline 2:22 --latency 0:2:2 --contacts contacts.tsv --frame mni --out out/map",
	"ei patient.edf --from 20 --to 50",
	"ica patient.edf --to 20 --out out/ica",
	"h2 patient.edf --to 4 --channels A1,A2",
	"leadfield --head bem --contacts contacts.tsv --sources sources.tsv --kind intracranial --out lead.npy",
	"localize --topography out/ica/mixing.tsv --contacts contacts.tsv --head bem",
	"spikes patient.edf",
	"spikes patient.edf --rates",
	"spikes patient.edf --rates --detector timefreq --to 10",
	"correlate deep.ictus",
	"correlate deep.ictus --distances",
	"cohort distances.tsv types.tsv",
	"simulate out/simulate --contacts contacts.tsv --frame mni --no-scalp --duration 2",
	"evaluate --contacts contacts.tsv --frame mni --no-scalp --site -46,26,40 --areas 5 --threshold 50",
}

// releaseWorkspace moves to a new folder with two cases that the release saved, and their inputs.
func releaseWorkspace(t *testing.T) {
	t.Setenv("XDG_DATA_HOME", t.TempDir())
	t.Chdir(t.TempDir())
	fixture.Check(t, os.CopyFS(".", os.DirFS(releaseFile("inputs"))))
	fixture.Check(t, os.CopyFS(".", os.DirFS(filepath.Join(fixture.Root(), "cmd", "ictus-batch", "internal", "cli", "testdata"))))
	fixture.Spiking(60, 30).Write(t, "patient.edf")
	deep, _ := headtest.Deep(60, 128, 32, false)
	deep.Write(t, "deep.edf")
	headtest.WriteSphere(t, "bem", "inner_skull.surf", headtest.Radius)
}

// addHeaders lists the columns of some tables that are an empty line apart.
func (l listing) addHeaders(heading, tables string) {
	for i, table := range strings.Split(tables, "\n\n") {
		header, _, _ := strings.Cut(table, "\n")
		name := heading
		if i > 0 {
			name = fmt.Sprintf("%s (table %d)", heading, i+1)
		}
		l[name] = strings.Split(header, "\t")
	}
}

// addKeys lists the keys of a JSON object, and those of the first object in each of its lists.
func (l listing) addKeys(heading string, text []byte) {
	var object map[string]json.RawMessage
	if json.Unmarshal(text, &object) != nil {
		return
	}
	l[heading] = slices.Sorted(maps.Keys(object))
	for key, value := range object {
		var list []json.RawMessage
		if json.Unmarshal(value, &list) == nil && len(list) > 0 {
			l.addKeys(heading+" "+key, list[0])
		}
	}
}

func TestTheReleasesColumnsRemain(t *testing.T) {
	releaseWorkspace(t)
	run, found := underTest(t), listing{}
	lines := slices.Clone(tableCommands)
	for _, name := range readListing(t, "flags.tsv")["ictus-batch table --name"] {
		path := "patient.ictus"
		if name == "correlations" || name == "distances" {
			path = "deep.ictus"
		}
		lines = append(lines, "table "+path+" --name "+name)
	}
	for _, line := range lines {
		found.addHeaders(line, run.output(t, line))
	}
	found.addKeys("info patient.edf --json", []byte(run.output(t, "info patient.edf --json")))
	for _, path := range fixture.Must(filepath.Glob("out/*/*")) {
		folder := filepath.ToSlash(filepath.Dir(path))
		found[folder] = append(found[folder], filepath.Base(path))
		if filepath.Ext(path) == ".tsv" {
			found.addHeaders(filepath.ToSlash(path), string(fixture.Contents(t, path)))
		}
	}
	found.compare(t, "columns.tsv")
}

func TestWhatIsGoneIsNoticed(t *testing.T) {
	kept := listing{"ei": {"channel", "ei"}, "map": {"t"}}
	now := listing{"ei": {"rank", "ei"}, "new": {"t"}}
	if gone := now.lacks(kept); !slices.Equal(gone, []string{"ei: channel", "map: t"}) {
		t.Errorf("these are gone: %q", gone)
	}
}
