// Package web serves the workbench: one page on which a case file is edited and explored.
//
// The page holds all the state. Each request carries the whole text of the case, and is answered by the code of one
// command, with HTML from package report. The page aborts a request that a newer one has outdated, which cancels its
// work. The scripts are in the folder page, as the browser reads them.
package web

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/verdict/verdict/expr"
	"github.com/verdict/verdict/internal/command"
	"github.com/verdict/verdict/internal/output/report"
	"github.com/verdict/verdict/internal/text/syntax"
)

//go:embed page
var embedded embed.FS

const (
	// maxRequestBytes leaves room for the longest case file, even if JSON has to escape all of it.
	maxRequestBytes = 8 * syntax.MaxBytes
	// headerTimeout drops a connection that sends nothing.
	headerTimeout = 30 * time.Second
	// policy lets the page run its own scripts and talk to this server, and nothing else. Plots have inline styles.
	policy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; " +
		"img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

// A Config says what a workbench serves.
type Config struct {
	// Env gives the threads and the version. Its settings are those that the page starts with.
	Env command.Env
	// Path is the one file that the page may read and save, or "". It need not exist yet.
	Path string
	// Input is what the page starts with if there is no Path.
	Input Document
	// Port is the one to listen on, or 0 for any that is free.
	Port uint16
	// Timeout, unless it is 0, limits the work of each request.
	Timeout time.Duration
}

// A Server is a workbench that listens on the loopback interface.
type Server struct {
	Config
	listener net.Listener
	// token is the first part of every path. It keeps out the machine's other users.
	token  string
	file   diskFile
	parsed lastParsed
}

// Listen opens the port. It refuses a Path that could not be edited.
func Listen(c Config) (*Server, error) {
	s := &Server{Config: c, token: rand.Text(), file: diskFile{path: c.Path}}
	if _, err := s.open(context.Background(), struct{}{}); err != nil {
		return nil, err
	}
	var err error
	if s.listener, err = net.Listen("tcp", fmt.Sprint("127.0.0.1:", c.Port)); err != nil {
		return nil, fmt.Errorf("cannot listen on port %d: %w", c.Port, errors.Unwrap(err))
	}
	return s, nil
}

// Address returns what to open in a browser.
func (s *Server) Address() string { return fmt.Sprintf("http://%s/%s/", s.listener.Addr(), s.token) }

// Serve answers requests until ctx ends.
func (s *Server) Serve(ctx context.Context) error {
	page, _ := fs.Sub(embedded, "page") // it is embedded
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(page))
	mux.HandleFunc("GET /report.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		io.WriteString(w, report.StyleSheet)
	})
	mux.Handle("POST /open", endpoint(s, s.open))
	mux.Handle("POST /save", endpoint(s, s.save))
	mux.Handle("POST /library", endpoint(s, library))
	mux.Handle("POST /read", endpoint(s, s.read))
	mux.Handle("POST /view", endpoint(s, s.view))
	mux.Handle("POST /claim", endpoint(s, s.claim))
	mux.Handle("POST /report", endpoint(s, s.report))
	server := &http.Server{Handler: s.admit(mux), ReadHeaderTimeout: headerTimeout}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// admit passes on the requests that come from our own page. Checking Host stops a site whose name has been pointed at
// this machine, and checking Origin stops any other page in the user's browser.
func (s *Server) admit(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		token, _, hasPath := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch origin := r.Header.Get("Origin"); {
		case r.Host != "127.0.0.1:"+port && r.Host != "localhost:"+port, origin != "" && origin != "http://"+r.Host:
			http.Error(w, "The workbench answers only its own page, on this machine.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(token), []byte(s.token)) != 1:
			http.Error(w, "Open the whole address that 'verdict serve' printed. It changes with each start.",
				http.StatusForbidden)
		case !hasPath:
			http.Redirect(w, r, "/"+s.token+"/", http.StatusFound)
		default:
			http.StripPrefix("/"+s.token, next).ServeHTTP(w, r)
		}
	})
}

// A problem is an error as the page shows it. Line is 0 unless it has a place in the case file.
type problem struct {
	Message string `json:"message"`
	Hint    string `json:"hint"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Length  int    `json:"length"`
}

func problemOf(err error) *problem {
	if m, ok := expr.Locate(err); ok && !strings.HasPrefix(m.Origin, "--") {
		return &problem{m.Message, m.Hint, m.Line, m.Column, m.Length}
	}
	return &problem{Message: report.Printable(err.Error())}
}

// endpoint makes a handler of a function. It answers with the function's result or else its problem. A mistake in
// the user's text is an everyday answer, so it has no status of its own.
func endpoint[Request, Result any](s *Server, answer func(context.Context, Request) (Result, error)) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		ctx := r.Context()
		if s.Timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = command.WithTimeout(ctx, s.Timeout)
			defer cancel()
		}
		var reply struct {
			Result  *Result  `json:"result,omitempty"`
			Problem *problem `json:"problem,omitempty"`
		}
		err := command.Guard(func() error {
			request, err := decodeRequest[Request](w, r)
			if err != nil {
				return err
			}
			result, err := answer(ctx, request)
			reply.Result = &result
			return command.ExplainStop(ctx, err)
		})
		if err != nil {
			reply.Result, reply.Problem = nil, problemOf(err)
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(reply) // it fails only if the page has stopped listening
	})
}

// decodeRequest reads the body to its end. Only then does the server notice when the page aborts the request.
func decodeRequest[Request any](w http.ResponseWriter, r *http.Request) (request Request, err error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	if _, tooLong := errors.AsType[*http.MaxBytesError](err); tooLong {
		return request, fmt.Errorf("the text is longer than the limit of %d bytes", syntax.MaxBytes)
	} else if err != nil {
		return request, err
	}
	return request, json.Unmarshal(body, &request)
}

// A list is never null in JSON, which spares the page a test.
type list[T any] []T

func (l list[T]) MarshalJSON() ([]byte, error) { return json.Marshal(append([]T{}, l...)) }
