module example.com/tandem-client

go 1.19
