// Routes tickets through Tandem, then works the queue as an agent.
//
// To build it, install protoc, put Go's bin folder on the PATH, and run the commands below.
// CI takes Go's gRPC from Debian, so the go install and go mod steps have not been tested.
//
//	go install google.golang.org/protobuf/cmd/protoc-gen-go@latest
//	go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@latest
//	go generate && go mod tidy
//
// Usage: go run . [HOST:PORT]
// It creates its own desk.
// Set TANDEM_TOKEN if the server wants a token, and TANDEM_TLS_CA (a PEM file) for TLS.
package main

//go:generate protoc -I ../../../proto/src/main/proto --go_out=. --go-grpc_out=. tandem/v1/admin_service.proto tandem/v1/decide.proto tandem/v1/desk.proto tandem/v1/observe.proto tandem/v1/policy_service.proto tandem/v1/snapshot.proto

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "example.com/tandem-client/tandem/v1"
)

const (
	desk     = "example-go"
	deadline = 10 * time.Second // Covers the retries, and must be longer than a poll.
)

func main() {
	target := "localhost:50051"
	if len(os.Args) > 1 {
		target = os.Args[1]
	}
	if err := run(context.Background(), target); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, target string) error {
	conn, err := connect(target)
	if err != nil {
		return err
	}
	defer conn.Close()

	if err := createDesk(ctx, pb.NewAdminServiceClient(conn)); err != nil {
		return err
	}
	policy := pb.NewPolicyServiceClient(conn)
	started, kinds := time.Now().UnixNano(), []string{"billing", "outage"}
	for i := 0; i < 20; i++ {
		ticket := &pb.Task{Id: fmt.Sprintf("%x-%d", started, i), Type: kinds[i%2]}
		if err := route(ctx, policy, ticket); err != nil {
			return err
		}
	}
	return work(ctx, policy, &pb.Agent{Id: "agent-1"})
}

// connect returns a channel that retries by itself, which is safe: Tandem knows a repeated call
// by its ids. Dial and WithInsecure are the spellings that old and new grpc-go both accept.
func connect(target string) (*grpc.ClientConn, error) {
	config, err := os.ReadFile("../service-config.json")
	if err != nil {
		return nil, err
	}
	security := grpc.WithInsecure()
	if authority := os.Getenv("TANDEM_TLS_CA"); authority != "" {
		tls, err := credentials.NewClientTLSFromFile(authority, "")
		if err != nil {
			return nil, err
		}
		security = grpc.WithTransportCredentials(tls)
	}
	return grpc.Dial(target, security,
		grpc.WithDefaultServiceConfig(string(config)), grpc.WithUnaryInterceptor(prepareCall))
}

// prepareCall gives every call its deadline and its headers.
func prepareCall(ctx context.Context, method string, request, reply any, conn *grpc.ClientConn,
	invoke grpc.UnaryInvoker, options ...grpc.CallOption) error {
	ctx, cancel := context.WithTimeout(ctx, deadline)
	defer cancel()
	// A load balancer may hash on tandem-desk; the server ignores it.
	ctx = metadata.AppendToOutgoingContext(ctx, "tandem-desk", desk)
	if token := os.Getenv("TANDEM_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}
	return invoke(ctx, method, request, reply, conn, options...)
}

// createDesk is normally an operator's job. The short horizon brings the bot in within this run.
func createDesk(ctx context.Context, admin pb.AdminServiceClient) error {
	_, err := admin.CreateDesk(ctx, &pb.CreateDeskRequest{
		Desk: &pb.Desk{Name: desk, Policy: &pb.PolicyChoice{Name: "ucb-dpp"}, Horizon: 20},
	})
	if code := status.Code(err); code == codes.AlreadyExists || code == codes.PermissionDenied {
		return nil
	}
	return err
}

// askBot stands in for your bot, and reports whether it resolved the ticket.
func askBot(ticket *pb.Task) bool {
	return ticket.Type == "billing"
}

func report(ctx context.Context, policy pb.PolicyServiceClient, what string, event *pb.Event) error {
	response, err := policy.Observe(ctx, &pb.ObserveRequest{Desk: desk, Events: []*pb.Event{event}})
	if err != nil {
		return err
	}
	fmt.Printf("%s: %s\n", what, response.Results[0])
	return nil
}

func route(ctx context.Context, policy pb.PolicyServiceClient, ticket *pb.Task) error {
	response, err := policy.Decide(ctx, &pb.DecideRequest{Desk: desk, Task: ticket})
	if err != nil {
		return err
	}
	routing := response.Routing
	if routing.Route != pb.Route_ROUTE_BOT {
		fmt.Printf("%s is queued: %s\n", ticket.Id, routing.Reason)
		return nil
	}
	outcome := &pb.BotOutcome{TaskId: ticket.Id, Resolved: askBot(ticket)}
	what := fmt.Sprintf("%s went to %s, resolved=%t", ticket.Id, routing.Bot, outcome.Resolved)
	return report(ctx, policy, what, &pb.Event{Kind: &pb.Event_BotOutcome{BotOutcome: outcome}})
}

// work takes tickets until a poll comes back empty. A real agent would poll again.
func work(ctx context.Context, policy pb.PolicyServiceClient, agent *pb.Agent) error {
	request := &pb.DecideRequest{Desk: desk, Agent: agent, Poll: durationpb.New(time.Second)}
	for {
		response, err := policy.Decide(ctx, request)
		if err != nil {
			return err
		}
		assignment := response.Assignment
		if assignment == nil {
			left := &pb.Event_AgentLeft{AgentLeft: &pb.AgentLeft{AgentId: agent.Id}}
			return report(ctx, policy, agent.Id+" left", &pb.Event{Kind: left})
		}
		outcome := &pb.WorkOutcome{TaskId: assignment.TaskId, AssignmentId: assignment.Id, Completed: true}
		event := &pb.Event{Kind: &pb.Event_WorkOutcome{WorkOutcome: outcome}}
		if err := report(ctx, policy, assignment.TaskId+" was closed by "+agent.Id, event); err != nil {
			return err
		}
	}
}
