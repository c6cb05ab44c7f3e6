package shop;

public class Banner {}
