# A ring of six with link-state routing; a link on the short way is down from 1 s to 2 s.
set ns [new Simulator]
set trace [open out.tr w]
$ns trace-all $trace
$ns rtproto LS
for {set k 0} {$k < 6} {incr k} {
    set n($k) [$ns node]
}
for {set k 0} {$k < 6} {incr k} {
    $ns duplex-link $n($k) $n([expr ($k + 1) % 6]) 1Mb 10ms DropTail
}
set cbr [[$ns create-connection UDP $n(0) Null $n(2) 1] attach-app Traffic/CBR]
$cbr set packetSize_ 500
$cbr set interval_ 0.005
$ns at 0.7 "$cbr start"
$ns at 4.5 "$cbr stop"
$ns rtmodel-at 1.0 down $n(1) $n(2)
$ns rtmodel-at 2.0 up $n(1) $n(2)
proc finish {} {
    global ns trace
    $ns flush-trace
    close $trace
    exit 0
}
$ns at 5.0 finish
$ns run
