module consumer {
    requires org.tandemopt.all;
}
