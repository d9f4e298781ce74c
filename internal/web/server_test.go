package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/verdict/verdict/cases"
	"github.com/verdict/verdict/internal/model/resolve"
)

// serve runs a workbench until the test ends.
func serve(t testing.TB, c Config) *Server {
	c.Env.Jobs, c.Env.Note = 2, func(string) {}
	s, err := Listen(c)
	must(t, err)
	go s.Serve(t.Context())
	return s
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// post sends a request as the page does. It returns the result, or else the problem.
func post[Result any](t testing.TB, s *Server, endpoint string, request any) (Result, *problem) {
	t.Helper()
	body, err := json.Marshal(request)
	must(t, err)
	response, err := http.Post(s.Address()+endpoint, "application/json", bytes.NewReader(body))
	must(t, err)
	defer response.Body.Close()
	var reply struct {
		Result  Result
		Problem *problem
	}
	must(t, json.NewDecoder(response.Body).Decode(&reply))
	return reply.Result, reply.Problem
}

func TestOnlyItsOwnPageIsAdmitted(t *testing.T) {
	s := serve(t, Config{})
	address, _ := url.Parse(s.Address())
	if address.Hostname() != "127.0.0.1" {
		t.Errorf("it listens at %s", address.Host)
	}
	local := "localhost:" + address.Port()
	for _, c := range []struct {
		method, path, host, origin string
		want                       int
	}{
		{"GET", address.Path, address.Host, "", 200},
		{"GET", strings.TrimSuffix(address.Path, "/"), address.Host, "", 200},
		{"POST", address.Path + "open", local, "http://" + local, 200},
		{"GET", "/", address.Host, "", 403},
		{"GET", "/main.js", address.Host, "", 403},
		{"POST", "/WRONG/open", address.Host, "", 403},
		{"GET", address.Path, "example.test:" + address.Port(), "", 403},
		{"POST", address.Path + "open", address.Host, "http://example.test", 403},
		{"POST", address.Path + "open", address.Host, "http://127.0.0.1:1", 403},
		{"POST", address.Path + "open", address.Host, "null", 403},
		{"GET", address.Path + "server.go", address.Host, "", 404},
	} {
		// Every request goes to the test's own server. Only the headers differ.
		request, _ := http.NewRequest(c.method, "http://"+address.Host+c.path, strings.NewReader("{}"))
		if request.Host = c.host; c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := http.DefaultClient.Do(request)
		must(t, err)
		if response.Body.Close(); response.StatusCode != c.want {
			t.Errorf("%+v: got status %d", c, response.StatusCode)
		}
	}
}

func TestSave(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new.case")
	s := serve(t, Config{Path: path})
	save := func(text, version string, wantSaved bool, wantOnDisk string) string {
		t.Helper()
		got, p := post[saveResult](t, s, "save", saveRequest{text, version})
		if onDisk, _ := os.ReadFile(path); p != nil || got.Saved != wantSaved || string(onDisk) != wantOnDisk {
			t.Fatalf("got %+v, %+v, and %q on disk", got, p, onDisk)
		}
		return got.Version
	}
	first := save("a = 1\n", "", true, "a = 1\n")
	save("a = 2\n", "", false, "a = 1\n")

	must(t, os.WriteFile(path, []byte("# caf\xe9\r\n"), 0o644))
	if o, _ := post[opening](t, s, "open", struct{}{}); o.Text != "# café\n" {
		t.Errorf("a file from Windows opens as %q", o.Text)
	}
	changed := save("a = 3\n", first, false, "# caf\xe9\r\n")
	save("a = 3\n", changed, true, "a = 3\r\n")

	if _, p := post[saveResult](t, serve(t, Config{}), "save", saveRequest{Text: "a = 1"}); p == nil {
		t.Error("it saved without a file")
	}
	if _, err := Listen(Config{Path: t.TempDir()}); err == nil {
		t.Error("it would edit a folder")
	}
}

func TestMistakesHaveTheirPlace(t *testing.T) {
	s := serve(t, Config{})
	_, p := post[outline](t, s, "read", Document{"m", "param γ = 2, beta = 1\nx(t+1) = γ*bta*x"})
	if want := (problem{"bta is not declared", "did you mean beta?", 2, 12, 3}); p == nil || *p != want {
		t.Errorf("got %+v, want %+v", p, want)
	}
	request := viewRequest{Command: "analyze"}
	request.Document, request.Settings = Document{"m", "x(t+1) = r*x"}, []resolve.Assignment{{Name: "r", Value: "1+"}}
	if _, p := post[view](t, s, "view", request); p == nil || p.Line != 0 {
		t.Errorf("a mistake in a value is marked in the file: %+v", p)
	}
	if _, p := post[outline](t, s, "read", Document{"m", strings.Repeat("#", maxRequestBytes)}); p == nil {
		t.Error("a text beyond the limit was read")
	}
}

func TestWitnessBringsTheClaimsSettings(t *testing.T) {
	const text = `param a = 1, b = 1 in (0, 9)
choice f(z) = holt: 1/(1 + z) | ricker: exp(-z)
x(t+1) = a*b*x*f(x)
claim c
  for u in {2}
  let v = u + 1
  set b = 2*v, f(u) = 1/(v + u)
  show a*b < 6`
	got, p := post[claimResult](t, serve(t, Config{}), "claim", claimRequest{Document: Document{"m", text}, ID: "c"})
	if want := "[{b 2*((2) + 1)} {f(u) 1/(((2) + 1) + u)}]"; p != nil || len(got.Settings) != 3 ||
		got.Settings[0].Name != "a" || fmt.Sprint(got.Settings[1:]) != want {
		t.Errorf("got %v, %+v; want a and then %s", got.Settings, p, want)
	}
}

// With an Allee effect the population dies out from a small start, but not from the one in the file.
func TestWitnessBringsTheFailingStart(t *testing.T) {
	s := serve(t, Config{})
	d := Document{"m", "state x = 5 in [0, inf)\nparam r = 3 in (3, 4)\nx(t+1) = r*x^2/(1 + x^2)\n" +
		"claim c\n  show persistent(x)\nclaim d\n  show attracts(orbit(x = 5), x > 0)"}
	for _, id := range []string{"c", "d"} {
		got, _ := post[claimResult](t, s, "claim", claimRequest{Document: d, ID: id})
		request := viewRequest{modelRequest: modelRequest{d, got.Settings}, Command: "simulate", Steps: 1}
		if v, p := post[view](t, s, "view", request); p != nil || !strings.Contains(v.Summary, "<dd>x = 0</dd>") {
			t.Errorf("%s: at %v the orbit is %s, %+v; the failure is %s", id, got.Settings, v.Summary, p, got.Summary)
		}
	}
}

func TestAbortedRequestCancelsItsWork(t *testing.T) {
	ctx, abort := context.WithCancel(t.Context())
	ended := make(chan error)
	server := httptest.NewServer(endpoint(&Server{}, func(ctx context.Context, _ Document) (string, error) {
		abort()
		select {
		case <-ctx.Done():
		case <-time.After(time.Minute):
		}
		ended <- ctx.Err()
		return "", nil
	}))
	defer server.Close()
	request, _ := http.NewRequestWithContext(ctx, "POST", server.URL, strings.NewReader("{}"))
	if _, err := http.DefaultClient.Do(request); err == nil || <-ended == nil {
		t.Error("the work went on")
	}
}

func TestTimeoutLimitsEachRequest(t *testing.T) {
	request := viewRequest{Command: "simulate", Steps: 10}
	request.Document = Document{"m", "x(t+1) = 3.9*x*(1 - x)"}
	_, p := post[view](t, serve(t, Config{Timeout: time.Nanosecond}), "view", request)
	if p == nil || !strings.Contains(p.Message, "--timeout") {
		t.Errorf("got %+v", p)
	}
}

// Whatever the menu offers must show its views at once, with no value left for the user to give.
func TestLibraryOpens(t *testing.T) {
	s := serve(t, Config{})
	entries, _ := post[[]libraryEntry](t, s, "library", struct{}{})
	if len(entries) <= len(cases.Builtin()) {
		t.Fatalf("the menu has %d entries", len(entries))
	}
	for _, entry := range entries {
		o, p := post[outline](t, s, "read", entry.Document)
		if p != nil || o.Title == "" || !strings.Contains(o.Model, "<math") {
			t.Fatalf("%s: %+v", entry.Name, p)
		}
		request := viewRequest{modelRequest: modelRequest{Document: entry.Document}, Command: "analyze"}
		for _, c := range o.Controls {
			if c.Guess != "" {
				request.Settings = append(request.Settings, resolve.Assignment{Name: c.Name, Value: c.Guess})
			}
		}
		if v, p := post[view](t, s, "view", request); p != nil || !strings.HasPrefix(v.Figure, "<svg") {
			t.Errorf("%s: %+v", entry.Name, p)
		}
	}
}

func TestGivenBlockSetsTheControls(t *testing.T) {
	var c Config
	c.Env.Settings.Use = []string{"fig1"}
	o, p := post[outline](t, serve(t, c), "read", Document{"m", "param r = 1\nx(t+1) = r*x\ngiven fig1\n  set r = 5/2"})
	if p != nil || o.Controls[0].Stated != "5/2" || *o.Controls[0].Value != 2.5 {
		t.Errorf("got %+v, %+v", o.Controls, p)
	}
}

func TestMissingValuesAreGuessed(t *testing.T) {
	const text = "param k in {2, 3}\nparam a in (0, 10)\nparam b in (4, inf)\nx(t+1) = a*x(t-k)/b"
	o, p := post[outline](t, serve(t, Config{}), "read", Document{"m", text})
	guesses := map[string]string{}
	for _, c := range o.Controls {
		guesses[c.Name] = c.Guess
	}
	if want := "map[a:6 b:6 k:2 x:0.1]"; p != nil || fmt.Sprint(guesses) != want {
		t.Errorf("got %v, %+v; want %s", guesses, p, want)
	}
}
