package nihonkohden_test

import (
	"fmt"

	"ictus/formats/nihonkohden"
)

func ExampleOpen() {
	recording, err := nihonkohden.Open("DA0010AB.EEG")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: the file does not exist: check its name, and that its drive is connected
}
