package calculus_test

import (
	"fmt"

	"github.com/tofro-dev/tofro/calculus"
)

func ExampleParse() {
	_, err := calculus.Parse("door.proc", []byte("Door = open.Dor"), calculus.Options{})
	fmt.Println(err)
	// Output:
	// door.proc:1:13: unknown process Dor; did you mean Door?
	//     Door = open.Dor
	//                 ^
}
