package spikes

// ActiveArea is the area in cm² of the active contacts of a grid that connect to
// the dominant one by sides or corners, each counting for pitchMM².
//
// numbers[i] is the contact number of channel i, from 1 along rows of so many
// columns, or 0 for a channel that is not on the grid. dominant indexes active
// and numbers. The area is 0 if that channel is inactive or not on the grid.
func ActiveArea(active []bool, numbers []int, columns, dominant int, pitchMM float64) float64 {
	channels := min(len(active), len(numbers))
	if columns < 1 || dominant < 0 || dominant >= channels || !(pitchMM > 0) {
		return 0
	}
	open := map[int]bool{}
	for c, number := range numbers[:channels] {
		if active[c] && number > 0 {
			open[number-1] = true
		}
	}
	var spread func(row, column int) int
	spread = func(row, column int) int {
		if column < 0 || column >= columns || !open[row*columns+column] {
			return 0
		}
		delete(open, row*columns+column)
		count := 1
		for i := range 9 {
			count += spread(row+i/3-1, column+i%3-1)
		}
		return count
	}
	start := numbers[dominant] - 1
	return float64(spread(start/columns, start%columns)) * pitchMM * pitchMM / 100
}
