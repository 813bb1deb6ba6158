package micromed_test

import (
	"fmt"

	"ictus/formats/micromed"
)

func ExampleOpen() {
	recording, err := micromed.Open("seizure.TRC")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer recording.Close()
	fmt.Println(recording.Header().Duration())
	// Output: the file does not exist: check its name, and that its drive is connected
}
