package service

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/riverqueue/river"
)

func TestOnlyCallsThatMayYetSucceedAreRepeated(t *testing.T) {
	p := newPlace(t)
	s := p.schedulers(1, leapDay)[0]
	for status, wantRepeat := range map[int]bool{400: false, 401: false, 404: false, 410: false, 408: true, 425: true, 429: true, 302: true, 503: true} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(status) }))
		s.Webhook = &Webhook{url: server.URL}
		err := s.deliver(t.Context(), &river.Job[event]{})
		server.Close()
		var cancelled *river.JobCancelError
		if err == nil || errors.As(err, &cancelled) == wantRepeat {
			t.Errorf("status %d: %v", status, err)
		}
	}
}

func TestDiscordIsCalledAtItsSlackAddress(t *testing.T) {
	for given, want := range map[string]string{
		"https://discord.com/api/webhooks/1/a-b":                    "https://discord.com/api/webhooks/1/a-b/slack",
		"https://ptb.discord.com/api/v10/webhooks/1/a/?thread_id=2": "https://ptb.discord.com/api/v10/webhooks/1/a/slack?thread_id=2",
		"https://discordapp.com/api/webhooks/1/a/slack":             "https://discordapp.com/api/webhooks/1/a/slack",
		"https://example.com/api/webhooks/1/a":                      "https://example.com/api/webhooks/1/a",
	} {
		if got := (&Webhook{url: given}).endpoint(); got != want {
			t.Errorf("%s: got %s", given, got)
		}
	}
}
