//go:build desktop

package reports_test

import (
	"bufio"
	"encoding/json"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/fuelshed/fuelshed/internal/base/process"
	"github.com/fuelshed/fuelshed/internal/dev/testdb"
)

// browser speaks Chromium's debugging protocol over a pair of pipes, and keeps the events that it hears.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	events   []message
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

type params = map[string]any

func startChromium(t *testing.T) *browser {
	profile, removeProfile, err := process.Scratch()
	must(t, err)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it.
	}
	theirInput, commands, err := os.Pipe()
	must(t, err)
	replies, theirOutput, err := os.Pipe()
	must(t, err)
	cmd := process.Command(t.Context(), "chromium", args...)
	cmd.ExtraFiles = []*os.File{theirInput, theirOutput}
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait(); removeProfile() })
	theirInput.Close()
	theirOutput.Close()
	must(t, replies.SetReadDeadline(time.Now().Add(3*time.Minute)))

	b := &browser{t: t, commands: commands, replies: bufio.NewReader(replies)}
	var tab struct{ TargetID, SessionID string }
	must(t, json.Unmarshal(b.call("Target.createTarget", params{"url": "about:blank"}), &tab))
	must(t, json.Unmarshal(b.call("Target.attachToTarget", params{"targetId": tab.TargetID, "flatten": true}), &tab))
	b.session = tab.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.call(domain+".enable", params{})
	}
	return b
}

func (b *browser) next() message {
	line, err := b.replies.ReadBytes(0)
	must(b.t, err)
	var m message
	must(b.t, json.Unmarshal(line[:len(line)-1], &m))
	if m.Method != "" {
		b.events = append(b.events, m)
	}
	return m
}

func (b *browser) call(method string, arguments params) json.RawMessage {
	b.lastID++
	command := params{"id": b.lastID, "method": method, "params": arguments}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	line, _ := json.Marshal(command)
	_, err := b.commands.Write(append(line, 0))
	must(b.t, err)
	for {
		if m := b.next(); m.ID == b.lastID {
			if m.Error != nil {
				b.t.Fatalf("%s: %s", method, m.Error)
			}
			return m.Result
		}
	}
}

func evaluate[T any](b *browser, expression string) T {
	var reply struct{ Result struct{ Value T } }
	must(b.t, json.Unmarshal(b.call("Runtime.evaluate", params{"expression": expression, "returnByValue": true, "awaitPromise": true}), &reply))
	return reply.Result.Value
}

func TestDesktopChromiumShowsThePageOffline(t *testing.T) {
	t.Parallel()
	pool := testdb.New(t)
	run(t, pool, valley(t))
	runEverything(t, pool)
	address := "file://" + write(t, pool, "report.html")

	b := startChromium(t)
	b.call("Emulation.setDeviceMetricsOverride", params{"width": 1280, "height": 1600, "deviceScaleFactor": 1, "mobile": false})
	b.call("Page.navigate", params{"url": address})
	for !evaluate[bool](b, `location.protocol === "file:" && document.readyState === "complete"`) {
		time.Sleep(20 * time.Millisecond)
	}
	wantText(t, evaluate[string](b, "document.body.innerText"), awkwardSite, "</script><b>Town", "Runners-up")

	var tips string
	for _, at := range evaluate[[]params](b, `[...document.querySelectorAll(".pin.plant")].map(pin => {
		const box = pin.getBoundingClientRect();
		return {type: "mouseMoved", x: box.x + box.width / 2, y: box.y + box.height / 2};
	})`) {
		b.call("Input.dispatchMouseEvent", at)
		tips += evaluate[string](b, `document.querySelector("#tip:not([hidden])").innerText`)
	}
	wantText(t, tips, awkwardSite+"\nsmall, 1.5 MW\nNPV EUR")

	b.call("Input.dispatchMouseEvent", params{"type": "mouseMoved", "x": 1, "y": 1})
	b.call("Emulation.setDeviceMetricsOverride", params{"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": true})
	if width := evaluate[int](b, "document.documentElement.scrollWidth"); width != 360 {
		wide := evaluate[[]string](b, `[...document.querySelectorAll("section")].filter(s => s.scrollWidth > s.clientWidth + 16).map(s => s.id)`)
		t.Errorf("on a phone of 360 pixels the page is %d wide, in the sections %q", width, wide)
	}

	sawPage := false
	for _, event := range b.events {
		var sent struct{ Request struct{ URL string } }
		switch event.Method {
		case "Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded", "Network.loadingFailed":
			t.Errorf("%s: %s", event.Method, event.Params)
		case "Network.requestWillBeSent":
			must(t, json.Unmarshal(event.Params, &sent))
			if sent.Request.URL == address {
				sawPage = true
			} else if !strings.HasPrefix(sent.Request.URL, "data:") {
				t.Errorf("the page asks for %s", sent.Request.URL)
			}
		}
	}
	if !sawPage {
		t.Error("no request was heard, not even the page's own")
	}
}
