package report

import (
	"strconv"

	"ictus/internal/figure"
	"ictus/internal/figure/paint"
)

// cover names the case, and lists the sections of the pages that follow it.
func (d *document) cover(pages []page) page {
	words := []paragraph{plain("Review of the EEG for the case conference", 19), secondary(d.made.Format("2 January 2006")+" · "+figure.Program(), bodySize)}
	if d.simulated {
		words = append(words, paragraph{"This patient is simulated. No result is of a real person.", paint.Style{Size: bodySize, Bold: true, Ink: theme.Warning}, 24})
	}
	words = append(words, paragraph{figure.Disclaimer + " Check every result against the traces.", paint.Style{Size: bodySize, Ink: theme.Muted}, 24})
	box := paint.Rect{X: 700, Y: 70, W: pageWidth - 700 - 64, H: 480}
	count := 0
	for _, p := range pages {
		if p.section != "" {
			count++
		}
	}
	size := min(bodySize, box.H/float64(count+1)/1.7)
	names, numbers := []paragraph{subheading("Contents", size)}, []paragraph{subheading("Page", size)}
	for i, p := range pages {
		if p.section != "" {
			names, numbers = append(names, plain(paint.Style{Size: size}.Fit(p.section, box.W-50), size)), append(numbers, secondary(strconv.Itoa(i+2), size))
		}
	}
	for i := range numbers {
		numbers[i].style.Align = paint.Right
	}
	cover := page{title: d.label, cover: true, texts: []text{{subtitleBox, words, true}}}
	if spare := (box.H - heightOf(names, box.W)) / 2; size >= 7 {
		cover.texts = append(cover.texts, text{box: box.Inset(0, spare, 40, spare), paragraphs: names}, text{box: box.Inset(box.W-40, spare, 0, spare), paragraphs: numbers})
	}
	return cover
}
