//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"
)

func TestServePrintsItsAddress(t *testing.T) {
	r := prepareRun(t, ".case", "", "serve", "old.case")
	r.Stdout = nil
	output, err := r.StdoutPipe()
	r.must(err)
	r.must(r.Start())
	address, err := bufio.NewReader(output).ReadString('\n')
	r.must(err)
	response, err := http.Post(strings.TrimSpace(address)+"open", "application/json", strings.NewReader("{}"))
	r.must(err)
	defer response.Body.Close()
	if reply, _ := io.ReadAll(response.Body); !strings.Contains(string(reply), `"text":"whole"`) {
		t.Errorf("%s opens %s", address, reply)
	}
	r.must(r.Process.Signal(os.Interrupt))
	r.expect(0)
}
