/** Tandem together with its native factorisers. */
module org.tandemopt.all {
    requires transitive org.tandemopt;
    requires org.tandemopt.natives;
}
