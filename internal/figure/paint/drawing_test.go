package paint_test

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"math"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"ictus/internal/figure/paint"
	"ictus/internal/fixture"
)

const awkward = `Zoé B′1 B'2 <&> "(α\β)" Жук`

// sampler draws one of everything, moved and clipped.
func sampler(c paint.Canvas) {
	c = c.Sub(paint.Rect{X: 20, Y: 10, W: 260, H: 170})
	c.Fill(paint.Rect{X: -30, Y: 5, W: 90, H: 30}, c.Accent)
	c.Fill(paint.Rect{X: 40, Y: 20, W: 50, H: 30}, paint.Alpha(c.Warning, 0.5))
	c.Disc(paint.Point{X: 255, Y: 20}, 18, c.Ink)
	c.Ring(paint.Point{X: 120, Y: 25}, 16, 5, c.Warning)
	c.Arrow(paint.Point{X: 150, Y: 40}, paint.Point{X: 200, Y: 10}, 4, c.Accent)
	c.Text(250, 65, awkward, paint.Style{Size: 15, Bold: true, Align: paint.Right})
	c.ColorBar(paint.Rect{X: 215, Y: 100, W: 14, H: 60}, paint.Scale{Ramp: paint.Heat, High: 8, Unit: "t"})
	c.Shade(paint.Rect{X: 10, Y: 25, W: 30, H: 30}, func(v float64) func(float64) color.NRGBA {
		return func(u float64) color.NRGBA { return map[bool]color.NRGBA{true: paint.Power[int(255*v)]}[u > 0.5] }
	})
	img := c.Image(paint.Rect{X: 160, Y: 90, W: 30, H: 100})
	for i := range img.Rect.Dx() * img.Rect.Dy() {
		x, y := i%img.Rect.Dx(), i/img.Rect.Dx()
		img.Set(img.Rect.Min.X+x, img.Rect.Min.Y+y, color.RGBA{uint8(4 * x), uint8(y), 0, 255})
	}
	plot := paint.Rect{X: 5, Y: 90, W: 140, H: 60}
	wave := paint.Trace{Y: 130, Gain: 30, Width: 1, Ink: c.Ink}
	for i, n := 0.0, float64(c.Columns(plot)); i < n; i++ {
		a, b := float32(math.Sin(15*i/n)), float32(math.Sin(15*(i+1)/n))
		wave.Low, wave.High = append(wave.Low, min(a, b)), append(wave.High, max(a, b))
	}
	c.Traces(plot, []paint.Trace{wave})
}

func files(t *testing.T, d *paint.Drawing) (svg, pdf []byte) {
	t.Helper()
	var a, b bytes.Buffer
	fixture.Check(t, d.WriteSVG(&a, awkward, 5))
	document := paint.NewPDF(awkward, "test")
	document.Add(d, 5)
	fixture.Check(t, document.Write(&b))
	return a.Bytes(), b.Bytes()
}

// through returns what a program makes of a file, and skips the test without it.
func through(t *testing.T, input []byte, command string) []byte {
	t.Helper()
	args := strings.Fields(command)
	if _, err := exec.LookPath(args[0]); err != nil {
		t.Skip(err)
	}
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
	cmd.Stdin = bytes.NewReader(input)
	output, err := cmd.Output()
	fixture.Check(t, err)
	return output
}

func TestOtherProgramsDrawWhatTheRasterDoes(t *testing.T) {
	want := image.NewRGBA(image.Rect(0, 0, 600, 400))
	sampler(paint.New(want, 2, paint.Light()))
	c, drawing := paint.Record(600, 400, 2, paint.Light())
	sampler(c)
	svg, pdf := files(t, drawing)
	for command, file := range map[string][]byte{"rsvg-convert -d 120 -p 120": svg, "pdftoppm -png -r 120": pdf} {
		t.Run(command, func(t *testing.T) {
			got, err := png.Decode(bytes.NewReader(through(t, file, command)))
			fixture.Check(t, err)
			if size := got.Bounds().Size().Sub(want.Rect.Size()); max(size.X, size.Y, -size.X, -size.Y) > 1 {
				t.Fatalf("5 inches at 120 dpi give %v", got.Bounds())
			}
			const side = 20 // blocks are compared, since edges are smoothed differently
			for block := range 600 * 400 / side / side {
				at, sums := image.Pt(block%(600/side), block/(600/side)).Mul(side), [3]float64{}
				for i := range side * side {
					a, b := color.RGBAModel.Convert(got.At(at.X+i%side, at.Y+i/side)).(color.RGBA), want.RGBAAt(at.X+i%side, at.Y+i/side)
					sums = [3]float64{sums[0] + float64(a.R) - float64(b.R), sums[1] + float64(a.G) - float64(b.G), sums[2] + float64(a.B) - float64(b.B)}
				}
				if off := max(slices.Max(sums[:]), -slices.Min(sums[:])) / side / side; off > 25 {
					t.Errorf("the block at %v is %.0f levels off", at, off)
				}
			}
		})
	}
}

func TestTextStaysText(t *testing.T) {
	c, drawing := paint.Record(900, 300, 1, paint.Light())
	c.Text(10, 20, awkward, paint.Style{})
	c.Text(10, 60, "e\u0301\x00a\xff 中 🧠 </text><script>", paint.Style{Bold: true})
	svg, pdf := files(t, drawing)
	var read struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
	}
	fixture.Check(t, xml.Unmarshal(svg, &read))
	if want := []string{awkward, "é a\ufffd 中 🧠 </text><script>"}; read.Title != awkward || !slices.Equal(read.Texts, want) {
		t.Errorf("the SVG says %q", read)
	}
	for _, command := range []string{"pdftotext - -", "pdfinfo -"} {
		if text := string(through(t, pdf, command)); !strings.Contains(text, awkward) {
			t.Errorf("%s says %q", command, text)
		}
	}
}

// curves returns the points of each of an SVG's paths.
func curves(t *testing.T, svg []byte) (all [][]paint.Point) {
	t.Helper()
	for _, path := range regexp.MustCompile(`<path d="m([^"]*)"`).FindAllSubmatch(svg, -1) {
		var points []paint.Point
		var at [2]float64
		for i, number := range regexp.MustCompile(`-?[\d.]+`).FindAll(path[1], -1) {
			step, err := strconv.ParseFloat(string(number), 64)
			fixture.Check(t, err)
			if at[i%2] += step; i%2 == 1 {
				points = append(points, paint.Point{X: at[0], Y: at[1]})
			}
		}
		all = append(all, points)
	}
	return all
}

func TestAVectorTraceKeepsEverySpikeAndGap(t *testing.T) {
	c, drawing := paint.Record(1000, 300, 1, paint.Light())
	n, random := c.Columns(c.Bounds), rand.New(rand.NewPCG(1, 2))
	trace := paint.Trace{Low: make([]float32, n), High: make([]float32, n), Y: 150, Gain: -0.1, Width: 1, Ink: c.Ink}
	var peaks []paint.Point
	for column := 7; column < n; column += 30 + random.IntN(60) {
		value := float32(2000*random.Float64() - 1000)
		trace.Low[column], trace.High[column] = min(value, 0), max(value, 0)
		peaks = append(peaks, paint.Point{X: 1000 * (float64(column) + 0.5) / float64(n), Y: 150 - 0.1*float64(value)})
	}
	trace.Low[3], trace.Low[20] = 1, float32(math.NaN())
	c.Traces(c.Bounds, []paint.Trace{trace})
	svg, _ := files(t, drawing)
	lines := curves(t, svg)
	points := slices.Concat(lines...)
	if len(lines) != 3 || len(points) > 5*len(peaks) {
		t.Errorf("two gaps and %d spikes give %d lines of %d points", len(peaks), len(lines), len(points))
	}
	for _, peak := range peaks {
		if !slices.ContainsFunc(points, func(p paint.Point) bool { return math.Abs(p.X-peak.X) < 0.15 && math.Abs(p.Y-peak.Y) < 0.1 }) {
			t.Errorf("the spike at %v is lost", peak)
		}
	}
}

func TestPNGHoldsItsResolution(t *testing.T) {
	var file bytes.Buffer
	fixture.Check(t, paint.WritePNG(&file, image.NewRGBA(image.Rect(0, 0, 3, 2)), 300))
	_, chunk, _ := bytes.Cut(file.Bytes(), []byte("pHYs"))
	if x, y := binary.BigEndian.Uint32(chunk), binary.BigEndian.Uint32(chunk[4:]); x != 11811 || y != 11811 || chunk[8] != 1 {
		t.Errorf("300 dpi are written as % x", chunk[:9])
	}
	_, err := png.Decode(&file) // which checks each chunk's sum
	fixture.Check(t, err)
}

func TestGIFKeepsItsColours(t *testing.T) {
	frames := make([]*image.RGBA, 2)
	for i := range frames {
		frames[i] = image.NewRGBA(image.Rect(0, 0, 300, 300))
		paint.New(frames[i], 1, paint.Light()).ColorBar(paint.Rect{X: 20 + 100*float64(i), Y: 30, W: 20, H: 256}, paint.Scale{Ramp: paint.Heat, High: 1})
	}
	animation := paint.NewGIF(frames[0])
	for _, frame := range frames {
		animation.Add(frame, time.Second/2)
	}
	var file bytes.Buffer
	fixture.Check(t, animation.Write(&file))
	read, err := gif.DecodeAll(&file)
	if fixture.Check(t, err); !slices.Equal(read.Delay, []int{50, 50}) {
		t.Fatalf("the delays are %v", read.Delay)
	}
	for i := range 300 * 300 {
		got, want := color.RGBAModel.Convert(read.Image[1].At(i%300, i/300)).(color.RGBA), frames[1].RGBAAt(i%300, i/300)
		if got.A == 0 {
			got = color.RGBAModel.Convert(read.Image[0].At(i%300, i/300)).(color.RGBA)
		}
		if math.Hypot(float64(got.R)-float64(want.R), math.Hypot(float64(got.G)-float64(want.G), float64(got.B)-float64(want.B))) > 10 {
			t.Fatalf("%v is shown as %v", want, got)
		}
	}
}
