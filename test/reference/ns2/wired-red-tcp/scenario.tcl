# Two Reno transfers share a RED queue.
set ns [new Simulator]
set trace [open out.tr w]
$ns trace-all $trace
foreach name {near far router client} {
    set $name [$ns node]
}
$ns duplex-link $near $router 10Mb 2ms DropTail
$ns duplex-link $far $router 10Mb 3ms DropTail
$ns duplex-link $router $client 1.5Mb 20ms RED
$ns queue-limit $router $client 50
foreach from [list $near $far] flow {1 2} start {0.1 1.0} {
    set tcp [$ns create-connection TCP/Reno $from TCPSink $client $flow]
    set ftp($flow) [$tcp attach-app FTP]
    $ns at $start "$ftp($flow) start"
}
proc finish {} {
    global ns trace
    $ns flush-trace
    close $trace
    exit 0
}
$ns at 20.0 finish
$ns run
