package org.tandemopt.internal.method.algencan;
final class T { static double d(String k, double v) { String s = System.getProperty(k); return s == null ? v : Double.parseDouble(s); } }
